import type { Theme } from "../plots/colours";

const STORAGE_KEY = "otdoa-lab.theme";
const systemPrefersDark = matchMedia("(prefers-color-scheme: dark)");
const listeners = new Set<() => void>();
let chosen = recall();

export function currentTheme(): Theme {
  return chosen ?? (systemPrefersDark.matches ? "dark" : "light");
}

/** Returns the function that stops listening. */
export function onThemeChange(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function toggleTheme(): void {
  chosen = currentTheme() === "dark" ? "light" : "dark";
  apply();
  try {
    localStorage.setItem(STORAGE_KEY, chosen);
  } catch {
    // Where storage is blocked, the choice lasts as long as the page.
  }
}

function recall(): Theme | undefined {
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    return stored === "light" || stored === "dark" ? stored : undefined;
  } catch {
    return undefined;
  }
}

function apply(): void {
  document.documentElement.dataset.theme = currentTheme();
  for (const listener of listeners) listener();
}

systemPrefersDark.addEventListener("change", apply);
apply();
