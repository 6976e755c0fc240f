// Reads [{Text, Base}] and writes what Node's URL makes of each.
import { readFileSync } from "node:fs";

function read({ Text, Base }) {
  try {
    const { protocol, hostname, port, pathname } = new URL(Text, Base);
    return { protocol, hostname, port, pathname };
  } catch {
    return { failure: true };
  }
}

process.stdout.write(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(read)));
