/** Prints a Markdown table whose first row is its header. */
export function table(title, rows) {
  const cells = rows.map((row) => row.map(String));
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  console.log(
    [
      '',
      `## ${title}`,
      '',
      line(cells[0]),
      line(widths.map((width) => '-'.repeat(width))),
      ...cells.slice(1).map(line),
    ].join('\n'),
  );
}
