// A process that waits for its command to die, even by `kill -9`, and then clears away the command's workspace.
import { clearAway } from './workspace.js';

process.stdin.on('close', () => clearAway(process.argv[2])).resume();
