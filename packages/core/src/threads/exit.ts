const duties = new Set<() => void>();

function runDuties(): void {
  const failures: unknown[] = [];
  for (const duty of duties) {
    try {
      duty();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length === 0) return;
  // Writes were lost, so the program must not seem to have succeeded.
  process.exitCode ||= 1;
  throw failures[0];
}

/** Runs `duty` when this thread exits, with one listener for all stores. Returns the way to cancel it. */
export function atExit(duty: () => void): () => void {
  if (duties.size === 0) process.on('exit', runDuties);
  duties.add(duty);
  return () => {
    duties.delete(duty);
    if (duties.size === 0) process.off('exit', runDuties);
  };
}
