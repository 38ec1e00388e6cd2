import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { schemaOf } from "../state/schema.ts";
import type { Workspace } from "../state/workspace.ts";
import { Dialog } from "../ui/dialog.tsx";
import { Checkbox, SelectField, TextField } from "../ui/fields.tsx";
import { useLoaded } from "../ui/hooks.ts";

const TYPES = [
  ["persistent", "Persistent: lookups and sorting"],
  ["hash", "Hash: lookups only"],
  ["geo", "Geo: distances and areas"],
  ["fulltext", "Fulltext: words and prefixes"],
  ["ttl", "TTL: expiring documents"],
] as const;

interface Props {
  workspace: Workspace;
  name: string;
  onCreated: () => void;
}

export function IndexDialog({ workspace, name, onCreated }: Props): JSX.Element {
  const type = useSignal<(typeof TYPES)[number][0]>("persistent");
  const fields = useSignal("");
  const unique = useSignal(false);
  const sparse = useSignal(false);
  const geoJson = useSignal(false);
  const expireAfter = useSignal("");
  const { value: attributes } = useLoaded(() => schemaOf(workspace).attributes(name, []), []);
  const isByValue = type.value === "persistent" || type.value === "hash";
  const isTtl = type.value === "ttl";

  const create = async (): Promise<void> => {
    await workspace.db.collection(name).ensureIndex({
      type: type.value,
      fields: fields.value.split(",").map((field) => field.trim()),
      ...(isByValue && { unique: unique.value, sparse: sparse.value }),
      ...(type.value === "geo" && { geoJson: geoJson.value }),
      ...(isTtl && { expireAfter: Number(expireAfter.value) }),
    });
    onCreated();
  };
  return (
    <Dialog title={`New index on ${name}`} action={{ label: "Create", run: create, isDestructive: isTtl }}>
      <TextField
        label="Fields"
        state={fields}
        placeholder="state, address.city"
        suggestions={attributes}
        autofocus
      />
      <SelectField label="Type" state={type} choices={TYPES} />
      {isByValue && (
        <Checkbox label="Unique: refuses a second document with the same values" state={unique} />
      )}
      {isByValue && <Checkbox label="Sparse: leaves out documents that lack a field" state={sparse} />}
      {type.value === "geo" && <Checkbox label="GeoJSON: the longitude comes first" state={geoJson} />}
      {isTtl && <TextField label="Seconds until a document expires" state={expireAfter} pattern="[0-9]+" />}
      {isTtl && <p>Documents that have expired already will be deleted for good.</p>}
    </Dialog>
  );
}
