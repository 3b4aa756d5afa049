import proto, { type onnx } from 'onnx-proto';

const { ModelProto, TensorProto, AttributeProto } = proto.onnx;

type Node = onnx.INodeProto;

/** One bit fewer than a byte holds: without VNNI, a CPU adds two products in 16 bits, which would overflow. */
const LARGEST_WEIGHT = 63;

const floatsOf = ({ rawData, floatData }: onnx.ITensorProto) =>
  rawData?.length ? new Float32Array(Uint8Array.from(rawData).buffer) : Float32Array.from(floatData ?? []);

function tensor(name: string, dims: number[], values: Int8Array | Float32Array): onnx.ITensorProto {
  const dataType = values instanceof Int8Array ? TensorProto.DataType.INT8 : TensorProto.DataType.FLOAT;
  return { name, dims, dataType, rawData: new Uint8Array(values.buffer) };
}

function transpose(input: string, output: string, order: number[]): Node {
  return {
    opType: 'Transpose',
    input: [input],
    output: [output],
    attribute: [{ name: 'perm', type: AttributeProto.AttributeType.INTS, ints: order }],
  };
}

/** A 1×1 convolution's weights, outputs by inputs, as a matrix of inputs by outputs with one scale for each output. */
function quantiseWeights(weights: onnx.ITensorProto, name: string): onnx.ITensorProto[] {
  const [outputs, inputs] = (weights.dims ?? []).map(Number);
  const [floats, bytes, scales] = [floatsOf(weights), new Int8Array(outputs * inputs), new Float32Array(outputs)];
  for (let output = 0; output < outputs; output++) {
    const row = floats.subarray(output * inputs, (output + 1) * inputs);
    scales[output] = row.reduce((largest, value) => Math.max(largest, Math.abs(value)), 1e-12) / LARGEST_WEIGHT;
    row.forEach((value, input) => (bytes[input * outputs + output] = Math.round(value / scales[output])));
  }
  return [
    tensor(`${name}.weights`, [inputs, outputs], bytes),
    tensor(`${name}.scales`, [outputs], scales),
    tensor(`${name}.zeros`, [outputs], new Int8Array(outputs)),
  ];
}

/**
 * Rewrites each run of 1×1 convolution, GELU and 1×1 convolution as integer matrix products, which take a CPU less than
 * half the time. The model must have been through ONNX Runtime's extended optimiser, which fuses each GELU into one node.
 */
export function quantiseMixers(bytes: Uint8Array): Uint8Array {
  const model = ModelProto.decode(bytes);
  const { graph } = model;
  if (!graph?.node || !graph.initializer) return bytes;
  const nodes = graph.node;
  const constants = new Map(graph.initializer.map((constant) => [constant.name, constant]));
  const readerOf = (node?: Node) => {
    const readers = nodes.filter(({ input }) => input?.includes(node?.output?.[0] ?? ''));
    return readers.length === 1 ? readers[0] : undefined;
  };
  const weightsOf = (node?: Node) =>
    node?.opType === 'Conv' && node.input?.length === 3 ? constants.get(node.input[1]) : undefined;
  const isPointwise = (node?: Node): node is Node =>
    weightsOf(node)?.dims?.slice(2).join() === '1,1' &&
    (node?.attribute ?? []).every(({ name, i, ints }) =>
      name === 'group' ? Number(i) === 1 : name !== 'strides' || ints?.join() === '1,1',
    );
  const product = (convolution: Node, input: string, output: string): Node => {
    const parts = quantiseWeights(weightsOf(convolution) ?? {}, output);
    for (const part of parts) constants.set(part.name, part);
    const bias = convolution.input?.[2] ?? '';
    return {
      opType: 'DynamicQuantizeMatMul',
      domain: 'com.microsoft',
      input: [input, ...parts.map(({ name }) => name ?? ''), bias],
      output: [output],
    };
  };

  const replaced = new Set<Node>();
  graph.node = nodes.flatMap((node) => {
    if (replaced.has(node)) return [];
    const gelu = readerOf(node);
    const last = readerOf(gelu);
    if (!isPointwise(node) || gelu?.opType !== 'Gelu' || !isPointwise(last)) return [node];
    replaced.add(gelu).add(last);
    const [input, output] = [node.input?.[0] ?? '', last.output?.[0] ?? ''];
    const step = (index: number) => `${output}.mixer${index}`;
    const activation = { ...gelu, input: [step(1)], output: [step(2)] };
    return [
      transpose(input, step(0), [0, 2, 3, 1]),
      product(node, step(0), step(1)),
      activation,
      product(last, step(2), step(3)),
      transpose(step(3), output, [0, 3, 1, 2]),
    ];
  });
  const used = new Set(graph.node.flatMap(({ input }) => input ?? []));
  graph.initializer = [...constants.values()].filter(({ name }) => used.has(name ?? ''));
  return ModelProto.encode(model).finish();
}
