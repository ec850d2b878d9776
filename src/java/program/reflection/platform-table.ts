// The places where the JDK's own code computes the name of what it loads, so that no constant tells the linker.
// An entry may name what only some versions of the JDK have.

export interface NamedByPlatform {
  /** Classes that are created by name. */
  readonly classes?: readonly string[];
  /** True if the method's class constants are created by reflection. */
  readonly createsConstants?: boolean;
  /** The subtypes of these among the inputs are created by name. */
  readonly extensible?: readonly string[];
  /** A service, whose providers are the `classes`. */
  readonly service?: string;
  readonly bundles?: readonly string[];
  readonly resources?: readonly string[];
}

const RANDOM_ALGORITHMS = `L32X64MixRandom L64X128MixRandom L64X128StarStarRandom L64X256MixRandom L64X1024MixRandom
  L128X128MixRandom L128X256MixRandom L128X1024MixRandom Xoroshiro128PlusPlus Xoshiro256PlusPlus`.split(/\s+/);

const inLogging = (...names: string[]): string[] => names.map((name) => `java.util.logging.${name}`);

/** By the method that makes the lookup, without its descriptor. */
export const NAMED_BY_PLATFORM: ReadonlyMap<string, NamedByPlatform> = new Map(
  Object.entries({
    "java/time/chrono/HijrahChronology.readConfigProperties": {
      resources: ["java/time/chrono/hijrah-config-Hijrah-umalqura_islamic-umalqura.properties"],
    },
    "java/util/random/RandomGeneratorFactory$FactoryMapHolder.createFactoryMap": {
      service: "java.util.random.RandomGenerator",
      classes: [
        ...["java.security.SecureRandom", "java.util.Random", "java.util.SplittableRandom"],
        ...RANDOM_ALGORITHMS.map((name) => `jdk.random.${name}`),
      ],
    },
    "sun/util/resources/BreakIteratorResourceBundle.handleGetObject": {
      resources: ["Character", "Word", "Line", "Sentence"].map((unit) => `sun/text/resources/${unit}BreakIteratorData`),
    },
    "java/util/logging/LogManager.readConfiguration": {
      classes: inLogging("ConsoleHandler", "StreamHandler", "MemoryHandler", "SimpleFormatter", "XMLFormatter"),
      extensible: inLogging("Handler", "Formatter", "Filter"),
    },
    "com/sun/org/apache/xml/internal/utils/StringBufferPool.<clinit>": { createsConstants: true },
    "com/sun/org/apache/xpath/internal/compiler/FunctionTable.<clinit>": { createsConstants: true },
    "com/sun/org/apache/xml/internal/serializer/utils/Messages.createMessage": {
      bundles: ["com.sun.org.apache.xml.internal.serializer.utils.SerializerMessages"],
    },
    "javax/xml/catalog/CatalogMessages.formatMessage": { bundles: ["javax.xml.catalog.CatalogMessages"] },
  }),
);
