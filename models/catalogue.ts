import type { Part } from '../schema/parts.js';

/** A PP-OCRv6 model as RapidOCR exports it: unlike PaddlePaddle's own export, it has its alphabet in its metadata. */
function ocrModel(name: string, task: 'det' | 'rec', sha256: string, bytes: number): Part {
  const fileName = `PP-OCRv6_${task}_small.onnx`;
  return {
    name,
    version: 'PP-OCRv6 small',
    fileName,
    setting: 'SIGHTLINE_MODELS',
    builds: {
      any: {
        sha256,
        bytes,
        wheel: {
          fileName: 'rapidocr-3.10.0-py3-none-any.whl',
          sha256: '2fc34e26cd0f48514804a94f8832283039c7334076bff60768b1fed9ad068050',
          bytes: 27_288_134,
          member: `rapidocr/models/${fileName}`,
        },
        publisher: {
          url: `https://www.modelscope.cn/models/RapidAI/RapidOCR/resolve/v3.10.0/onnx/PP-OCRv6/${task}/${fileName}`,
        },
      },
    },
  };
}

export const TEXT_DETECTOR = ocrModel(
  'text detector',
  'det',
  '090f04abcd9d9a7498bc4ebf677e4cb9bdce1fe4197ddb7e529f1ef44e1ff94f',
  9_929_594,
);

export const TEXT_RECOGNISER = ocrModel(
  'text recogniser',
  'rec',
  '6f327246b50388f3c176ae304bd95767ea6dc0c9ae92153ef8cbe210b3c14884',
  21_234_383,
);
