import type { Plugin } from "vite";

// CodeMirror writes its styles into the page.
const POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'";

/** Puts the policy in the page itself, since static hosts rarely let one set headers. */
export function contentSecurityPolicy(): Plugin {
  return {
    name: "console:content-security-policy",
    apply: "build",
    transformIndexHtml: () => [
      { tag: "meta", attrs: { "http-equiv": "Content-Security-Policy", content: POLICY } },
    ],
  };
}
