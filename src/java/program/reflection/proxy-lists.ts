// Works out the lists of interfaces that the application may pass to java.lang.reflect.Proxy.
import { getOrCreate, once } from "../../../support/maps.ts";
import type { ClassDef } from "../../classfile/model.ts";
import { isInterface } from "../classes/hierarchy.ts";
import { PROXY } from "../classes/runtime.ts";
import type { Program } from "../closed-program.ts";
import type { Guesses } from "./guesses.ts";
import type { Keeper } from "./keeper.ts";
import { classOf, stringOf } from "./lookups.ts";
import { bytecodeAt, memberAt, Origins, type Point } from "./origins.ts";

/** For one array whose places can each hold several interfaces. */
const MAX_COMBINATIONS = 256;
const MAX_INTERFACES = 32;

type List = readonly ClassDef[];
/** By the code and the index of an origin. */
type Answers<Item> = Map<Point["code"], Map<number, readonly Item[]>>;

export class ProxyLists {
  private readonly origins: Origins;
  /** What each origin has given, for each question. An origin is looked at once, however many paths lead to it. */
  private readonly knownLists: Answers<List> = new Map();
  private readonly knownClasses: Answers<ClassDef> = new Map();
  private readonly knownNamed: Answers<ClassDef> = new Map();
  private readonly knownElements: Answers<ClassDef> = new Map();
  private readonly knownObjects: Answers<ClassDef> = new Map();
  /** What is guessed where a value cannot be traced: the classes of the program's own code, and those that it names. */
  private readonly likelyClasses = once(() => this.guesses.ownClasses());

  constructor(
    private readonly program: Program,
    private readonly keeper: Keeper,
    private readonly guesses: Guesses,
  ) {
    this.origins = new Origins(program);
  }

  find(): List[] {
    const calls = ["newProxyInstance", "getProxyClass"].flatMap((name) => this.origins.callsOf(PROXY, name));
    return calls.flatMap((call) => {
      this.origins.startSearch();
      return this.lists(call, 1);
    });
  }

  /** The contents of an operand that is an array of classes. */
  private lists(user: Point, word: number): List[] {
    return this.trace(this.knownLists, user, word, (origin) => {
      if (bytecodeAt(origin)?.op === "newarray") return this.contentsOf(origin);
      if (memberAt(origin)?.name !== "getInterfaces") return this.likelyLists();
      return this.classes(origin, 0).map((type) => this.keeper.loadAll(type.interfaces));
    });
  }

  private likelyLists(): List[] {
    const implemented = this.likelyClasses().filter((type) => this.program.instantiated.has(type));
    const lists = implemented.flatMap((type) => this.listsFor(type));
    return [...this.likelyClasses().map((type) => [type]), ...lists.filter((list) => list.length > 0)];
  }

  /** The usual ways to list a class's interfaces: its own, those of its superclasses too, and all their parents too. */
  private listsFor(type: ClassDef): List[] {
    const direct = ({ interfaces }: ClassDef) => this.keeper.loadAll(interfaces);
    const ofChain = new Set(this.program.hierarchy.superclassChain(type).flatMap(direct));
    return [direct(type), [...ofChain], [...this.keeper.withSupertypes(ofChain)].filter(isInterface)];
  }

  private contentsOf(creation: Point): List[] {
    const length = this.number(creation, 0);
    const stores = this.origins.storesInto(creation).map((store) => ({
      place: this.number(store, 1),
      types: this.classes(store, 2).filter(isInterface),
    }));
    if (length === undefined || length > MAX_INTERFACES || stores.some(({ place }) => place === undefined))
      return [...stores.flatMap(({ types }) => types.map((type) => [type])), ...this.likelyLists()];
    let lists: List[] = [[]];
    for (let place = 0; place < length; place++) {
      const choices = [...new Set(stores.flatMap((store) => (store.place === place ? store.types : [])))];
      lists = lists.flatMap((list) => choices.map((type) => [...list, type]));
      if (place > 0) lists = lists.slice(0, MAX_COMBINATIONS);
    }
    return lists;
  }

  private number(user: Point, word: number): number | undefined {
    const origins = this.origins.ofOperand(user, word);
    const bytecode = origins.length === 1 ? bytecodeAt(origins[0]) : undefined;
    return bytecode?.op === "const" && bytecode.constant.type === "int" ? bytecode.constant.value : undefined;
  }

  /** The classes that an operand of the type Class may stand for. */
  private classes(user: Point, word: number): ClassDef[] {
    return this.trace(this.knownClasses, user, word, (origin) => {
      const [bytecode, called] = [bytecodeAt(origin), memberAt(origin)?.name];
      const constant = classOf(bytecode);
      if (constant !== undefined) return this.keeper.loadAll([constant]);
      if (bytecode?.op === "arrayload") return this.elements(origin);
      if (called === "getClass") return this.classesOfObject(origin);
      if (called !== "forName" && called !== "loadClass") return this.likelyClasses();
      return this.trace(this.knownNamed, origin, called === "forName" ? 0 : 1, (text) => {
        const name = stringOf(bytecodeAt(text));
        return name === undefined ? this.likelyClasses() : [this.keeper.classNamedBy(name) ?? []].flat();
      });
    });
  }

  private elements(load: Point): ClassDef[] {
    return this.trace(this.knownElements, load, 0, (array) => {
      if (bytecodeAt(array)?.op === "newarray")
        return this.origins.storesInto(array).flatMap((store) => this.classes(store, 2));
      if (memberAt(array)?.name !== "getInterfaces") return this.likelyClasses();
      return this.classes(array, 0).flatMap((type) => this.keeper.loadAll(type.interfaces));
    });
  }

  private classesOfObject(call: Point): ClassDef[] {
    return this.trace(this.knownObjects, call, 0, (origin) => {
      const bytecode = bytecodeAt(origin);
      if (bytecode?.op === "new") return this.keeper.loadAll([bytecode.className]);
      return this.likelyClasses().filter((type) => this.program.instantiated.has(type));
    });
  }

  /** Gathers what each origin of an operand gives. A null gives nothing. */
  private trace<Item>(
    known: Answers<Item>,
    user: Point,
    word: number,
    itemsAt: (origin: Point) => readonly Item[],
  ): Item[] {
    const answers = this.origins.ofOperand(user, word).map((origin) => {
      const bytecode = bytecodeAt(origin);
      if (bytecode?.op === "const" && bytecode.constant.type === "null") return [];
      const inCode = getOrCreate(known, origin.code, () => new Map());
      if (!inCode.has(origin.index)) {
        inCode.set(origin.index, []); // It ends the search where values go round in a loop.
        inCode.set(origin.index, itemsAt(origin));
      }
      return inCode.get(origin.index) ?? [];
    });
    const items = new Set<Item>();
    for (const answer of new Set(answers)) for (const item of answer) items.add(item);
    return [...items];
  }
}
