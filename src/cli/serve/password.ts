import { createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import type { Authenticator } from "../../http/call.ts";
import { httpError } from "../../http/reply.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";

const USER = "root";
const TOKEN_LIFETIME_SECONDS = 3600;

/** One user with one password. Tokens are JWTs under a key that lasts as long as the process. */
export class PasswordAuthenticator implements Authenticator {
  readonly #key = randomBytes(32);
  readonly #password: string;

  constructor(password: string) {
    this.#password = password;
  }

  check(authorization: string | null): void {
    const [, scheme = "", credentials = ""] = /^(\w+) +(\S+)$/.exec(authorization ?? "") ?? [];
    const isValid =
      scheme.toLowerCase() === "basic"
        ? this.#areEqual(Buffer.from(credentials, "base64").toString(), `${USER}:${this.#password}`)
        : scheme.toLowerCase() === "bearer" && this.#isValidToken(credentials);
    if (isValid) return;
    const message =
      "not authorized; send the password of root with Basic authentication, or a token from /_open/auth";
    throw new ArangoError(ErrorNum.forbidden, message, { code: 401 });
  }

  checkLogin(username: string, password: string): void {
    if (!this.#areEqual(password, this.#password) || username !== USER) {
      throw httpError(401, "wrong user name or password");
    }
  }

  issueToken(): string {
    const now = Math.floor(Date.now() / 1000);
    const claims = { iss: "arangodb", preferred_username: USER, iat: now, exp: now + TOKEN_LIFETIME_SECONDS };
    const parts = [{ alg: "HS256", typ: "JWT" }, claims];
    return this.#sign(parts.map((part) => Buffer.from(JSON.stringify(part)).toString("base64url")).join("."));
  }

  #isValidToken(token: string): boolean {
    const [header = "", claims = ""] = token.split(".");
    if (!this.#areEqual(token, this.#sign(`${header}.${claims}`))) return false;
    const { exp } = JSON.parse(Buffer.from(claims, "base64url").toString()) as { exp: number };
    return Date.now() / 1000 < exp;
  }

  #sign(text: string): string {
    return `${text}.${this.#digest(text).toString("base64url")}`;
  }

  /** Compares digests, so that the time taken tells nothing of the secret's content or length. */
  #areEqual(given: string, secret: string): boolean {
    return timingSafeEqual(this.#digest(given), this.#digest(secret));
  }

  #digest(text: string): Buffer {
    return createHmac("sha256", this.#key).update(text).digest();
  }
}
