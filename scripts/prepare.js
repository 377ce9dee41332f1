// npm runs this after an install, and also before every `npx otdoa`, where the command builds just what it needs.
if (process.env.npm_command !== "exec") {
  await import("./install-packages.js");
  await import("./build.js");
}
