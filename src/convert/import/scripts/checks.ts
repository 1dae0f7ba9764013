// The scripts of Postman and Insomnia, as asserts and captures. They are parsed, and never run.
import { type AnyNode, type CallExpression, parse, type VariableDeclarator } from "acorn";
import { Failure } from "../../../model/diagnostic.ts";
import type { Node } from "../../../openapi/text/node.ts";
import { capturing, exact, expecting, expectingStatus, query } from "../../print/build.ts";
import { cannot } from "../../print/losses.ts";
import { namesCapturedIn } from "../../print/reactions.ts";
import { looseText, type Reading } from "../collections.ts";
import type { Check } from "../steps.ts";
import { assertsOf } from "./chai.ts";
import { forgetChanged, forgetReaders } from "./changes.ts";
import { assertsFor } from "./conditions.ts";
import { accessesVariable, type Context, fromResponse, meaningOf, memberOf, textOf } from "./values.ts";

export interface Script {
  readonly when: "before" | "after";
  /** Each holds one line or several. */
  readonly lines: readonly Node[];
}

interface Translating extends Context {
  /** Notes a stretch of the script, and gives what must stand in its place. */
  lose(stretch: { readonly start: number; readonly end: number }, what: string): Check[];
  /** Notes how a statement's meaning has changed. */
  alter(statement: AnyNode, message: string): void;
}

/** Collections share their checks by keeping them in a variable, for `eval`. */
const CHECKS_SOMETHING = /\b(?:expect|assert|throw|should|eval)\b|\.test\s*\(|\btests\s*[[.]|\.to\./;

/** A check that is lost leaves one that fails, so that the request cannot pass without it. */
export function checksOf(scripts: readonly Script[], reading: Reading): Check[] {
  const failing = expecting(query("status"), "==", exact("not carried over"));
  const checks = [...new Set(scripts.flatMap((script) => translate(script, failing, reading)))];
  const gate = checks.find((check) => statusIn(check) !== undefined);
  const status = gate && statusIn(gate);
  return status === undefined
    ? checks
    : [expectingStatus(status), ...checks.filter((each) => statusIn(each) !== status)];
}

/** The one status that a check allows. */
function statusIn(check: Check): number | undefined {
  if (check.kind !== "assert" || check.predicate !== "==") return undefined;
  const { actual, expected } = check;
  const isStatus = actual.kind === "query" && actual.name === "status";
  return isStatus && expected?.kind === "literal" && typeof expected.value === "number" ? expected.value : undefined;
}

function translate({ when, lines }: Script, failing: Check, { scope, notes, options }: Reading): Check[] {
  const code = lines.map(looseText).join("\n");
  const note = (start: number, message: string, quoted?: string): void => {
    let offset = 0;
    const line = lines.find((each) => {
      offset += looseText(each).length + 1;
      return offset > start;
    });
    if (line) notes.add(line, message, quoted);
  };
  const translating: Translating = {
    scope,
    locals: new Map(),
    alter: ({ start }, message) => note(start, message),
    lose({ start, end }, what) {
      const quoted = code.slice(start, end);
      const fails = when === "after" && options.tests !== false && CHECKS_SOMETHING.test(quoted);
      note(start, `not carried over: ${what}${fails ? ", so the request fails until you port it" : ""}`, quoted);
      return fails ? [failing] : [];
    },
  };
  const whole = { start: 0, end: code.length };
  const statements = parsed(code);
  if (!statements) return translating.lose(whole, "a script that is not valid JavaScript");
  if (when === "after") return statements.flatMap((statement) => attempt(statement, translating));
  return statements.length > 0 ? translating.lose(whole, "a script that runs before the request") : [];
}

function parsed(code: string): AnyNode[] | undefined {
  try {
    return parse(code, { ecmaVersion: "latest", allowReturnOutsideFunction: true, allowAwaitOutsideFunction: true })
      .body;
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) return undefined;
    throw error;
  }
}

function attempt(statement: AnyNode, translating: Translating): Check[] {
  try {
    const checks = checksIn(statement, translating);
    forgetReaders(namesCapturedIn(checks), translating);
    return checks;
  } catch (error) {
    if (!(error instanceof Failure || error instanceof RangeError)) throw error;
    forgetChanged(statement, translating);
    return translating.lose(statement, "a statement of a script");
  }
}

function checksIn(node: AnyNode, translating: Translating): Check[] {
  switch (node.type) {
    case "EmptyStatement":
      return [];
    case "BlockStatement": {
      const inner = { ...translating, locals: new Map(translating.locals) };
      const checks = node.body.flatMap((statement) => attempt(statement, inner));
      forgetChanged(node, translating);
      return checks;
    }
    case "VariableDeclaration":
      for (const declarator of node.declarations) declare(declarator, translating);
      return [];
    case "ExpressionStatement":
      return checksIn(node.expression, translating);
    case "IfStatement":
      return node.alternate ? cannot("else") : guardedCaptures(node, node.consequent, translating);
    case "AssignmentExpression": {
      const { left, right, operator } = node;
      if (left.type === "MemberExpression" && meaningOf(left.object, translating) === "tests")
        return assertsFor(right, translating);
      if (left.type !== "Identifier" || operator !== "=") return cannot("this assignment");
      translating.locals.set(left.name, meaningOf(right, translating));
      return [];
    }
    default:
      return (
        assertsOf(node, translating) ?? (node.type === "CallExpression" ? called(node, translating) : cannot("this"))
      );
  }
}

function declare({ id, init }: VariableDeclarator, context: Context): void {
  const { locals } = context;
  if (id.type === "Identifier") locals.set(id.name, undefined);
  if (!init) return;
  const meaning = meaningOf(init, context);
  if (id.type === "Identifier") locals.set(id.name, meaning);
  else if (id.type !== "ObjectPattern") cannot("this pattern");
  else {
    for (const property of id.properties) {
      const isPlain = property.type === "Property" && !property.computed;
      if (!isPlain || property.key.type !== "Identifier" || property.value.type !== "Identifier")
        cannot("this pattern");
      locals.set(property.value.name, memberOf(meaning, property.key.name));
    }
  }
}

/** `if (pm.response.code === 200) pm.environment.set(…)` is how scripts capture without failing. */
function guardedCaptures(statement: AnyNode, body: AnyNode, translating: Translating): Check[] {
  const checks = checksIn(body, { ...translating, locals: new Map(translating.locals), lose: () => cannot("a part") });
  if (checks.length === 0 || checks.some(({ kind }) => kind !== "capture")) cannot("a condition");
  forgetChanged(statement, translating);
  translating.alter(statement, "not carried over: the condition around a capture, which is now always made");
  return checks;
}

function called(call: CallExpression, translating: Translating): Check[] {
  const name = meaningOf(call.callee, translating);
  const [first, second] = call.arguments;
  if (typeof name !== "string") return cannot("a method of a value");
  if (name.startsWith("console.")) return [];
  if (name === "pm.test" && (second?.type === "FunctionExpression" || second?.type === "ArrowFunctionExpression")) {
    return checksIn(second.body, translating);
  }
  if (!first || !second || !accessesVariable(name, "set")) return cannot(name);
  const value = fromResponse(meaningOf(second, translating));
  return [capturing(translating.scope.nameFor(textOf(meaningOf(first, translating))), value)];
}
