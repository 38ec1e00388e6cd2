import * as zutano from "./dist/index.js";

window.zutano = zutano;
