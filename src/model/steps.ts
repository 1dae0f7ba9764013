import type { Field, Need, RequestPlan, Step } from "./plan.ts";

/**
 * Gives a function that copies a step, and all that it needs, with the changes that `changesOf` names. That is asked
 * once for each step, and for its needs first. The needs of the copies lead to the copies.
 */
export function stepCopier(changesOf: (written: Step, copy: Step) => Partial<Step>): (step: Step) => Step {
  const copies = new Map<Step, Step>();
  return (root) => {
    // Depth first, without calls: a chain may be as long as the file.
    const path: { written: Step; copy: Step; needs: Need[] }[] = [];
    const copyOf = (written: Step): Step => {
      const known = copies.get(written);
      if (known) return known;
      const needs: Need[] = [];
      const copy = { ...written, needs: written.needs && needs };
      copies.set(written, copy);
      path.push({ written, copy, needs });
      return copy;
    };
    const first = copyOf(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const { written, copy, needs } = top;
      const need = written.needs?.[needs.length];
      if (need) needs.push(typeof need.target === "string" ? need : { ...need, target: copyOf(need.target) });
      else {
        path.pop();
        Object.assign(copy, changesOf(written, copy));
      }
    }
    return first;
  };
}

/** For tools that do not run a request, and so cannot tell whether an `optional` header would be sent. */
export function certainHeaders({ headers }: RequestPlan): Field[] {
  return headers.filter(({ optional }) => !optional);
}
