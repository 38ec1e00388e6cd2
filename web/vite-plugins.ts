import type { PluginOption } from "vite";
import { contentSecurityPolicy } from "./build/content-security-policy.ts";
import { functionNames } from "./build/function-names.ts";
import { offline } from "./build/offline.ts";

/** The Vite plugins of the console's build. */
export const plugins: PluginOption[] = [functionNames(), contentSecurityPolicy(), offline()];
