// Gives a program that uses java.lang.reflect.Proxy a class for each list of interfaces that it may ask for.
import { Access, type ClassDef, detailsOf, has } from "../../classfile/model.ts";
import { isInterface } from "../classes/hierarchy.ts";
import { LINKED, PROXY } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";
import type { Clues } from "./clues.ts";
import type { Guesses } from "./guesses.ts";
import { isConstructor, type Keeper } from "./keeper.ts";
import { ProxyGenerator } from "./proxy-classes.ts";
import { ProxyLists } from "./proxy-lists.ts";
import { isReachable, usedFieldsOf } from "./reflection-data.ts";

export function updateProxies(program: Program, keeper: Keeper, clues: Clues, guesses: Guesses): void {
  if (!usedFieldsOf(program, LINKED).has("proxies")) return;
  const { reflected } = program;
  for (const interfaces of [...new ProxyLists(program, keeper, guesses).find(), ...keeper.proxyLists]) {
    const key = interfaces.map(({ name }) => name).join();
    if (!reflected.proxies.has(key) && canImplement(interfaces))
      reflected.proxies.set(key, new ProxyGenerator(program, keeper).generate(interfaces));
  }
  const types = [...reflected.proxies.values()].map(({ type }) => type);
  for (const type of types) {
    reflected.classes.add(type.name);
    if (clues.lookups.has("methods")) keeper.describeAllMethods(type);
    if (isReachable(program, PROXY, "getProxyClass")) keeper.addMethods(type, isConstructor);
  }
  // A handler is given only the methods that something calls.
  for (const { method, shown } of reflected.proxyMethods) {
    if (program.methods.has(method)) keeper.addMethods(shown.owner, (member) => member === shown);
  }
  if (!isReachable(program, LINKED, "invokeDefault")) return;
  // The runtime must see whether a default method is overridden.
  for (const type of [...keeper.withSupertypes(types)].filter(isInterface)) {
    keeper.describeMethods(type, (method) => !has(method, Access.static | Access.private));
  }
}

const canImplement = (interfaces: readonly ClassDef[]): boolean =>
  new Set(interfaces).size === interfaces.length &&
  interfaces.every((type) => isInterface(type) && !detailsOf(type).permittedSubclasses);
