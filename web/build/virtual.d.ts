declare module "virtual:aql-functions" {
  export const functionNames: readonly string[];
}
