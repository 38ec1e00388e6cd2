import type { JsonObject } from "../results/values.ts";
import { labelOf } from "./figures.ts";

const MAX_LABEL_LENGTH = 20;

/** The texts of a mark. A short key that someone chose, such as an airport's code, makes the best label. */
export function describe(value: JsonObject): { label: string; title: string } {
  const name = labelOf(value);
  const { _key, _id } = value;
  const label = typeof _key === "string" && _key.length <= 8 && !/^\d+$/.test(_key) ? _key : name;
  return {
    label: label.length > MAX_LABEL_LENGTH ? `${label.slice(0, MAX_LABEL_LENGTH - 1)}…` : label,
    title: [name !== _key && name, typeof _id === "string" && _id].filter(Boolean).join(" · ") || name,
  };
}
