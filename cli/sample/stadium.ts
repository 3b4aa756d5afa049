import { lettering, rectangle, svg } from '../../media/drawing.js';

export const STADIUM = { width: 3200, height: 720 };

/** Made-up sponsors: the text on the board, its colour, and the colour of the board. */
export const BOARDS = {
  norvia: ['NORVIA', '#ffffff', '#12358f'],
  kestrel: ['Kestrel Air', '#ffffff', '#c4122f'],
  brightwell: ['BRIGHTWELL', '#15171c', '#ffd21f'],
  tundra: ['Tundra Cola', '#ffffff', '#15171c'],
  pellucid: ['Pellucid', '#5b21b6', '#f4f1fb'],
  quillon: ['QUILLON', '#ffffff', '#e8590c'],
} as const;

const BOARD = { width: 400, top: 196, height: 56 };

function seeded(seed: number): () => number {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

function crowd(random: () => number): string[] {
  const colours = ['#b33a3a', '#d9d9d9', '#34549c', '#2a2d34', '#c9a53b', '#6d7785'];
  const shapes = [rectangle(0, 0, STADIUM.width, BOARD.top, '#23262d')];
  for (let y = 6; y < BOARD.top - 6; y += 17) {
    for (let x = 0; x < STADIUM.width; x += 9 + random() * 9) {
      const top = y + random() * 5;
      shapes.push(rectangle(x - 5, top + 4, 10, 11, colours[Math.floor(random() * colours.length)]));
      shapes.push(`<circle cx="${x}" cy="${top}" r="3.4" fill="${random() < 0.7 ? '#d2a27c' : '#7a5238'}"/>`);
    }
  }
  return shapes;
}

function pitch(): string[] {
  const stripes = Array.from({ length: 20 }, (_, index) => {
    const [far, near] = [index * 160, index * 200 - 400];
    return `<path fill="${index % 2 ? '#3f8f3a' : '#489b42'}" d="M${far} 252H${far + 161}L${near + 201} 720H${near}Z"/>`;
  });
  const lines = 'M0 290H3200M1600 290V720M2560 290L2600 380H3200M640 290L600 380H0';
  return [
    ...stripes,
    `<g fill="none" stroke="#eef5ec" stroke-width="3"><path d="${lines}"/><ellipse cx="1600" cy="520" rx="260" ry="84"/></g>`,
  ];
}

function players(random: () => number): string[] {
  return Array.from({ length: 22 }, (_, index) => {
    const [x, y] = [120 + index * 138 + random() * 60, 330 + random() * 300];
    const [shirt, shorts] = index % 2 ? ['#f5f5f5', '#1c2541'] : ['#d62839', '#f5f5f5'];
    const body = [
      rectangle(-9, -22, 18, 26, shirt),
      rectangle(-8, 4, 16, 13, shorts),
      rectangle(-7, 17, 5, 20, '#d2a27c'),
      rectangle(2, 17, 5, 20, '#d2a27c'),
    ];
    return `<g transform="translate(${x} ${y}) scale(${y / 480})">${body.join('')}<circle cy="-29" r="7" fill="#d2a27c"/></g>`;
  });
}

/** The whole ground, wider than the camera's view, with these boards from left to right. */
export function drawStadium(boards: readonly (keyof typeof BOARDS)[]): Buffer {
  const random = seeded(7);
  const signs = boards.flatMap((name, index) => {
    const [text, ink, ground] = BOARDS[name];
    const centre: [number, number] = [(index + 0.5) * BOARD.width, BOARD.top + BOARD.height / 2];
    return [
      rectangle(index * BOARD.width, BOARD.top, BOARD.width, BOARD.height, ground),
      lettering(text, centre, 36, ink),
    ];
  });
  return svg(STADIUM.width, STADIUM.height, [...crowd(random), ...pitch(), ...signs, ...players(random)]);
}

export function drawScoreboard(seconds: number): Buffer {
  return svg(320, 40, [
    rectangle(0, 0, 320, 40, '#0e1526'),
    rectangle(0, 0, 96, 40, '#f5f5f5'),
    lettering(`63:${10 + Math.floor(seconds)}`, [48, 20], 22, '#0e1526'),
    lettering('RED  2-1  WHI', [208, 20], 22, '#ffffff'),
  ]);
}

export function drawBanner(): Buffer {
  return svg(420, 64, [
    rectangle(0, 0, 420, 64, '#0b2a5b'),
    rectangle(0, 0, 10, 64, '#38bdf8'),
    lettering('Halcyon Bank', [215, 32], 38, '#ffffff'),
  ]);
}
