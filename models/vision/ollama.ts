import { Ollama } from 'ollama';
import { DEFAULT_MODELS } from '../../schema/vision.js';
import type { Client, Endpoint } from './types.js';

/** Ollama's default on most machines is 4096, which a picture and some thinking can fill. */
const CONTEXT_TOKENS = 8192;

/** The SDK itself sends OLLAMA_API_KEY, and only to ollama.com. */
export function connect({ address: host }: Endpoint): Client {
  return {
    async complete(model, { jpeg, prompt, schema, maxOutputTokens }, fetch) {
      const reply = await new Ollama({ host, fetch }).chat({
        model,
        // Bytes, as a string would first be tried as the path of a file.
        messages: [{ role: 'user', content: prompt, images: [jpeg] }],
        format: schema,
        think: false,
        stream: false,
        options: { temperature: 0, num_ctx: CONTEXT_TOKENS, num_predict: maxOutputTokens },
      });
      return {
        text: reply.message.content,
        ending: reply.done && reply.done_reason !== 'length' ? 'complete' : 'cut_off',
        inputTokens: reply.prompt_eval_count,
        outputTokens: reply.eval_count,
      };
    },
    async findModel(model, fetch) {
      const name = model ?? DEFAULT_MODELS.ollama;
      // Old servers list no capabilities.
      const { capabilities = ['vision'] } = await new Ollama({ host, fetch }).show({ model: name });
      if (capabilities.includes('vision')) return { name };
      return { unavailable: `${name} can't see pictures: name a vision model, such as ${DEFAULT_MODELS.ollama}.` };
    },
  };
}
