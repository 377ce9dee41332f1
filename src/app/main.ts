import "./styles/app.css";
import { startApp } from "./app";

// The worker is under way before the views, and three.js with them, have loaded.
const app = startApp();
import("./ui/page").then(({ mountPage }) => mountPage(app));
