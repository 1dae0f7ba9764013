import { Failure } from "../../model/diagnostic.ts";
import type { Endpoint } from "./endpoint.ts";
import { causeOf } from "./failures.ts";
import type { Route } from "./route.ts";

/** The addresses to try, in order. There is at least one. */
export async function addressesOf(endpoint: Endpoint, family: Route["ipFamily"]): Promise<string[]> {
  const { host } = endpoint;
  const found = endpoint.addresses ?? knownAddresses(host) ?? (await lookUp(host));
  const addresses = family === 0 ? alternateFamilies(found) : found.filter((address) => familyOf(address) === family);
  if (addresses.length > 0) return addresses;
  throw new Failure("network", `${host} has no IPv${family} address`, {
    hint: `only IPv${family} is allowed here, as with --ipv${family}`,
  });
}

function knownAddresses(host: string): string[] | undefined {
  // RFC 6761 reserves these names for loopback, whatever a name server says. IPv4 comes first because Node checks an
  // IPv6 address with a regular expression that takes milliseconds to compile.
  if (/(?:^|\.)localhost\.?$/.test(host)) return ["127.0.0.1", "::1"];
  return host.includes(":") || isIPv4(host) ? [host] : undefined;
}

/** Node's own test is a regular expression that `connect` runs too, and V8 compiles one at its second use. */
function isIPv4(host: string): boolean {
  const parts = host.split(".");
  return parts.length === 4 && parts.every((part) => String(Number(part) & 255) === part);
}

async function lookUp(host: string): Promise<string[]> {
  const { lookup } = await import("node:dns/promises");
  try {
    return (await lookup(host, { all: true, verbatim: true })).map(({ address }) => address);
  } catch (error) {
    throw new Failure("network", `cannot find the address of ${host}: ${causeOf(error)}`, {
      hint: "check the spelling of the name, or give it an address with --resolve",
    });
  }
}

function familyOf(address: string): 4 | 6 {
  return address.includes(":") ? 6 : 4;
}

/** RFC 8305: when one family is broken, the second try is already in the other. */
function alternateFamilies(addresses: readonly string[]): string[] {
  const preferred = familyOf(addresses[0] ?? "");
  const first = addresses.filter((address) => familyOf(address) === preferred);
  const second = addresses.filter((address) => familyOf(address) !== preferred);
  return first.flatMap((address) => [address, ...second.splice(0, 1)]).concat(second);
}
