import { isArangoError } from "../values/errors.ts";

/** Whether `lookup` finds something: false if it fails with an error number for "not found". */
export async function exists(lookup: Promise<unknown>, ...notFound: number[]): Promise<boolean> {
  try {
    await lookup;
    return true;
  } catch (error) {
    if (isArangoError(error) && notFound.includes(error.errorNum)) return false;
    throw error;
  }
}
