/** Text from outside as one line, without control characters, lone surrogates or marks that reverse its direction. */
export const oneLine = (text: string): string => text.replace(/[\s\p{Cc}\p{Cs}\p{Bidi_Control}]+/gu, ' ').trim();

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The JSON object in a model's reply, after any thinking and inside any fence or prose. Undefined if there is none. */
export function jsonIn(reply: string): unknown {
  const whole = parseJson(reply);
  if (whole !== undefined) return whole;
  // Some chat templates open the block themselves, so only its end is in the reply.
  const answer = reply.split(/<\/think(?:ing)?>/).at(-1) ?? '';
  if (/^\s*<think(?:ing)?>/.test(answer)) return undefined;
  return parseJson(answer.slice(answer.indexOf('{'), answer.lastIndexOf('}') + 1));
}
