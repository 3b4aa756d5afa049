import Groq from 'groq-sdk';
import { chatRequest, readChat } from './chat.js';
import type { Client, Endpoint } from './types.js';

export function connect({ address, key }: Endpoint): Client {
  return {
    async complete(model, question, fetch) {
      const groq = new Groq({ baseURL: address, apiKey: key, maxRetries: 0, logLevel: 'off', fetch });
      const completion = await groq.chat.completions.create({
        ...chatRequest(model, question),
        max_completion_tokens: question.maxOutputTokens,
        temperature: 0,
        // Only Qwen takes `none`.
        ...(model.includes('qwen3') && { reasoning_effort: 'none' }),
      });
      return readChat(completion);
    },
  };
}
