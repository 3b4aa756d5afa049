import OpenAI from 'openai';
import { chatRequest, readChat } from './chat.js';
import { oneLine } from './text.js';
import type { Client, Endpoint, Fetch } from './types.js';

export function connect({ provider, address, key }: Endpoint): Client {
  const open = (fetch: Fetch) =>
    new OpenAI({ baseURL: address, apiKey: key ?? 'none', adminAPIKey: null, maxRetries: 0, logLevel: 'off', fetch });

  if (provider === 'openai') {
    return {
      // Reasoning models reject `temperature` and `max_tokens`.
      async complete(model, question, fetch) {
        const request = { ...chatRequest(model, question), max_completion_tokens: question.maxOutputTokens };
        return readChat(await open(fetch).chat.completions.create(request));
      },
    };
  }

  // The SDK adds headers from the OPENAI_ variables of the process, and those are for OpenAI alone.
  const headers = { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) };
  const openCompatible = (fetch: Fetch) => open((url, init) => fetch(url, { ...init, headers }));
  return {
    async complete(model, question, fetch) {
      const request = { ...chatRequest(model, question), max_tokens: question.maxOutputTokens, temperature: 0 };
      return readChat(await openCompatible(fetch).chat.completions.create(request));
    },
    // A name that is not listed may still work: servers have aliases, and some ignore the name.
    async findModel(model, fetch) {
      const { data } = await openCompatible(fetch).models.list();
      if (model) return { name: model };
      if (data.length === 1) return { name: oneLine(data[0].id) };
      return { unavailable: `VLM_BASE_URL lists ${data.length} models: name the one to use.` };
    },
  };
}
