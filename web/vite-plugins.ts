import type { PluginOption } from "vite";

/** The Vite plugins of the console's build. */
export const plugins: PluginOption[] = [];
