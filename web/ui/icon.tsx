import type { JSX } from "preact";

const PATHS = {
  alert: "M8 2 1.5 13.5h13zM8 6.5v3M8 11.5v.01",
  close: "m4 4 8 8M12 4l-8 8",
  code: "m5.5 4.5-3.5 3.5 3.5 3.5M10.5 4.5 14 8l-3.5 3.5",
  database: "M2.5 4a5.5 2.2 0 1 0 11 0 5.5 2.2 0 1 0-11 0v8a5.5 2.2 0 0 0 11 0V4M2.5 8a5.5 2.2 0 0 0 11 0",
  documents: "M4 1.75h5l3.5 3.5v9H4zM9 1.75v3.5h3.5M6.5 8.5H10M6.5 11H10",
  download: "M8 2.5v8M4.75 7.25 8 10.5l3.25-3.25M2.5 11v2.5h11V11",
  edges: "M2 12a2 2 0 1 0 4 0 2 2 0 1 0-4 0M10 4a2 2 0 1 0 4 0 2 2 0 1 0-4 0M5.5 10.5l5-5",
  filter: "M2 3.5h12L9.5 8.5v4l-3 1.25V8.5z",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  graph:
    "M6.25 3.5a1.75 1.75 0 1 0 3.5 0 1.75 1.75 0 1 0-3.5 0M1.5 12a1.75 1.75 0 1 0 3.5 0 1.75 1.75 0 1 0-3.5 0M11 12a1.75 1.75 0 1 0 3.5 0A1.75 1.75 0 1 0 11 12M7 5l-3 5.5M9 5l3 5.5M5 12h6",
  group: "M3 13.5V8M8 13.5v-11M13 13.5V6",
  history: "M2 8a6 6 0 1 0 12 0A6 6 0 1 0 2 8M8 4.75V8l2.25 1.5",
  join: "M1.5 8a4.25 4.25 0 1 0 8.5 0 4.25 4.25 0 1 0-8.5 0M6 8a4.25 4.25 0 1 0 8.5 0A4.25 4.25 0 1 0 6 8",
  left: "M10 3.5 5.5 8l4.5 4.5",
  map: "M8 14.25S3.25 10.25 3.25 6.5a4.75 4.75 0 0 1 9.5 0c0 3.75-4.75 7.75-4.75 7.75zM6.5 6.5a1.5 1.5 0 1 0 3 0 1.5 1.5 0 1 0-3 0",
  menu: "M2.5 4h11M2.5 8h11M2.5 12h11",
  minus: "M3 8h10",
  more: "M2.5 8a.5.5 0 1 0 1 0 .5.5 0 1 0-1 0M7.5 8a.5.5 0 1 0 1 0 .5.5 0 1 0-1 0M12.5 8a.5.5 0 1 0 1 0 .5.5 0 1 0-1 0",
  plan: "M2.5 3.5h7M5.5 8h8M8.5 12.5h5",
  plus: "M8 3v10M3 8h10",
  right: "M6 3.5 10.5 8 6 12.5",
  save: "M4 2.25h8v11.5l-4-3-4 3z",
  search: "M2.5 7a4.5 4.5 0 1 0 9 0 4.5 4.5 0 1 0-9 0M10.5 10.5l3.25 3.25",
  stop: "M3.75 3.75h8.5v8.5h-8.5z",
  switch: "M5 6l3-3 3 3M5 10l3 3 3-3",
  table: "M2 3h12v10H2zM2 6.5h12M6.5 6.5V13",
  theme: "M2 8a6 6 0 1 0 12 0A6 6 0 1 0 2 8M8 2v12M8 5.5l2.75-2.75M8 9l5-4.25M8 12.5 14 7.5",
  trash: "M2.5 4.25h11M6 4.25v-2h4v2M4 4.25l.5 9.5h7l.5-9.5",
  upload: "M8 10.5v-8M4.75 5.75 8 2.5l3.25 3.25M2.5 11v2.5h11V11",
} as const;

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class={name === "stop" ? "icon solid" : "icon"} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
