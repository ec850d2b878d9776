package java.io;

/** Nothing is cached here. The original is a ConcurrentHashMap, which every program with a stream would then link. */
final class ObjectStreamClass$DeserializationConstructorsCache {}
