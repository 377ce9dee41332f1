import { messageOf } from "../../common/errors";
import type { Theme } from "../../plots/colours";
import { button, download, el, fill, svgElement } from "../dom";
import { currentTheme, onThemeChange } from "../theme";

interface FigureOptions {
  document: Document;
  theme: Theme;
  widthPx: number;
  heightPx: number;
  /** True for a file, which must explain itself without the page around it. */
  saved?: boolean;
}

export type Draw = (options: FigureOptions) => string;

const SAVED = { widthPx: 720, heightPx: 440, saved: true };

/** A plot that follows the theme and its box, whose height CSS sets, and that can be saved as SVG. */
export class Figure {
  readonly element: HTMLElement;
  readonly #picture = el("div", { className: "picture" });
  readonly #resizes = new ResizeObserver(() => this.#redraw());
  readonly #stopFollowingTheme = onThemeChange(() => this.#redraw());
  #draw: Draw | undefined;
  #awaited: unknown;

  constructor(fileName: string) {
    const save = button("SVG", `Save this plot, with its legend, as ${fileName}.`, () => {
      if (this.#draw) download(fileName, this.#draw({ document, theme: currentTheme(), ...SAVED }));
    });
    this.element = el("figure", { className: "figure" }, this.#picture, save);
    this.#resizes.observe(this.#picture);
  }

  /** Without an argument, empties the figure. */
  show(draw?: Draw): void {
    this.#awaited = undefined;
    this.#draw = draw;
    this.#redraw();
  }

  /** Shows what `source`, such as a module that is still loading, gives; unless something else is shown first. */
  showFrom<Source>(source: Promise<Source>, drawWith: (source: Source) => Draw): void {
    this.#awaited = drawWith;
    source.then(
      (loaded) => this.#awaited === drawWith && this.show(drawWith(loaded)),
      (error) =>
        this.#awaited === drawWith && fill(this.#picture, el("p", { className: "error" }, messageOf(error))),
    );
  }

  dispose(): void {
    this.#resizes.disconnect();
    this.#stopFollowingTheme();
  }

  #redraw(): void {
    const { clientWidth: widthPx, clientHeight: heightPx } = this.#picture;
    const svg = widthPx > 0 && this.#draw?.({ document, theme: currentTheme(), widthPx, heightPx });
    fill(this.#picture, svg && svgElement(svg));
  }
}
