import { signal } from "@preact/signals";
import type { JSX } from "preact";
import type { ColumnType, FileColumn, ImportFileOptions, ReadFileOptions } from "zutano";
import { Checkbox, Options, SelectField, TextField, type Choices } from "../ui/fields.tsx";

const DUPLICATES = [
  ["error", "Is an error"],
  ["ignore", "Is ignored"],
  ["update", "Updates"],
  ["replace", "Replaces"],
] as const;

const DELIMITERS = [
  ["", "Detect"],
  [",", "Comma"],
  [";", "Semicolon"],
  ["\t", "Tab"],
  ["|", "Bar"],
] as const;
const DECIMALS = [
  ["", "Detect"],
  [".", "Point: 1.5"],
  [",", "Comma: 1,5"],
] as const;
const TYPES = [
  ["string", "Text"],
  ["number", "Number"],
  ["boolean", "Boolean"],
  ["json", "JSON"],
] as const;

/** What the user has chosen for an import. Blank means detected, or none. */
export class ImportSettings {
  readonly collection = signal("");
  readonly onDuplicate = signal<(typeof DUPLICATES)[number][0]>("error");
  readonly skipsErrors = signal(false);
  readonly key = signal("");
  readonly from = signal("");
  readonly fromPrefix = signal("");
  readonly to = signal("");
  readonly toPrefix = signal("");
  readonly delimiter = signal("");
  readonly decimalSeparator = signal<"" | "." | ",">("");
  readonly headerLine = signal("");
  readonly encoding = signal("");
  readonly types = signal<Readonly<Record<string, ColumnType>>>({});

  constructor(collection: string) {
    this.collection.value = collection;
  }

  get reading(): ReadFileOptions {
    return {
      key: this.key.value || undefined,
      from: this.from.value || undefined,
      fromPrefix: (this.from.value && this.fromPrefix.value) || undefined,
      to: this.to.value || undefined,
      toPrefix: (this.to.value && this.toPrefix.value) || undefined,
      delimiter: this.delimiter.value || undefined,
      decimalSeparator: this.decimalSeparator.value || undefined,
      headerLine: Number(this.headerLine.value) || undefined,
      encoding: this.encoding.value || undefined,
      types: this.types.value,
      onError: this.skipsErrors.value ? "skip" : "abort",
    };
  }

  get importing(): ImportFileOptions {
    return { ...this.reading, collection: this.collection.value.trim(), onDuplicate: this.onDuplicate.value };
  }
}

interface Props {
  settings: ImportSettings;
  columns: readonly FileColumn[];
  collections: readonly string[];
  /** Whether the file is, or may be, CSV or TSV. */
  isTabular: boolean;
}

export function ImportFields({ settings, columns, collections, isTabular }: Props): JSX.Element {
  const columnOr = (none: string): Choices<string> => [
    ["", none],
    ...columns.map(({ name }) => [name, name] as const),
  ];
  const prefix = { suggestions: collections, required: false, placeholder: "Named in each value" };
  return (
    <>
      <div class="field-grid">
        <TextField label="Into collection" state={settings.collection} suggestions={collections} autofocus />
        <SelectField label="Key" state={settings.key} choices={columnOr("Automatic")} />
        <SelectField label="A row with a known key" state={settings.onDuplicate} choices={DUPLICATES} />
      </div>
      <details>
        <summary>Edges</summary>
        <div class="field-grid">
          <SelectField label="From column" state={settings.from} choices={columnOr("Automatic")} />
          <TextField label="From collection" state={settings.fromPrefix} {...prefix} />
          <SelectField label="To column" state={settings.to} choices={columnOr("Automatic")} />
          <TextField label="To collection" state={settings.toPrefix} {...prefix} />
        </div>
      </details>
      <details>
        <summary>Format and types</summary>
        <div class="field-grid">
          <TextField label="Encoding" state={settings.encoding} required={false} placeholder="Detect" />
          {isTabular && <TabularFields settings={settings} columns={columns} />}
        </div>
      </details>
      <Checkbox label="Skip rows with errors, instead of importing nothing" state={settings.skipsErrors} />
    </>
  );
}

function TabularFields({ settings, columns }: Pick<Props, "settings" | "columns">): JSX.Element {
  const { types } = settings;
  return (
    <>
      <SelectField label="Delimiter" state={settings.delimiter} choices={DELIMITERS} />
      <SelectField label="Decimal mark" state={settings.decimalSeparator} choices={DECIMALS} />
      <TextField
        label="Header line"
        state={settings.headerLine}
        required={false}
        placeholder="Detect"
        pattern="[0-9]+"
      />
      {columns.map(({ name, type }) => (
        <label key={name} class="field">
          <code>{name}</code>
          <select
            aria-label={`Type of ${name}`}
            value={Object.hasOwn(types.value, name) ? types.value[name] : type}
            onChange={(event) =>
              (types.value = { ...types.value, [name]: event.currentTarget.value as ColumnType })
            }
          >
            <Options choices={TYPES} />
          </select>
        </label>
      ))}
    </>
  );
}
