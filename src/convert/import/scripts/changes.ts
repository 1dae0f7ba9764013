import type { AnyNode } from "acorn";
import { someExpr } from "../../../model/walk.ts";
import type { Context } from "./values.ts";

/** A variable that a statement may have changed is no longer known after it. */
export function forgetChanged(statement: AnyNode, { locals }: Context): void {
  const pending: unknown[] = [statement];
  for (const part of pending) {
    if (typeof part !== "object" || part === null) continue;
    for (const child of Object.values(part)) pending.push(child);
    if (!isNode(part)) continue;
    let target = targetOf(part);
    while (target?.type === "MemberExpression") target = target.object;
    if (target?.type === "Identifier" && locals.has(target.name)) locals.set(target.name, undefined);
  }
}

/** A script's variable keeps the value that it read from a store, and a file's placeholder would give the new one. */
export function forgetReaders(captured: readonly string[], { locals }: Context): void {
  for (const [name, meaning] of locals) {
    const isOutdated =
      typeof meaning === "object" &&
      someExpr(meaning, (expr) => expr.kind === "variable" && captured.includes(expr.name));
    if (isOutdated) locals.set(name, undefined);
  }
}

function isNode(part: object): part is AnyNode {
  return "type" in part;
}

function targetOf(node: AnyNode): AnyNode | undefined {
  if (node.type === "AssignmentExpression") return node.left;
  if (node.type === "UpdateExpression" || (node.type === "UnaryExpression" && node.operator === "delete"))
    return node.argument;
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const { property, object } = node.callee;
  const mutates =
    property.type === "Identifier" && /^(?:sort|reverse|push|pop|shift|unshift|splice)$/.test(property.name);
  return mutates ? object : undefined;
}
