const stars = ({ length }: string) => '*'.repeat(length);

/** The value of an address's parameter that is named like a secret, or like a session's id. */
export const SECRET_VALUE =
  /(?<=[?&#;](?:[\w.-]{0,40}(?:token|secret|password|passwd|signature|credential|key|auth|sess(?:ion)?(?:[_-]?id)?)|sid|sig|pwd|pass|code|jwt)=)[^&#]+/gi;

/** Hides the user and password of each web address in a text, which keeps its length. */
export const maskCredentials = (text: string): string =>
  text.includes('@') ? text.replace(/(?<=https?:\/\/)[^\s/?#<>"]+(?=@)/gi, stars) : text;

/** Like `maskCredentials`, and hides the secrets in their queries too. */
export const maskSecrets = (text: string): string =>
  maskCredentials(text).replace(/https?:\/\/[^\s<>"')]+/gi, (address) => address.replace(SECRET_VALUE, stars));
