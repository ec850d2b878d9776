package java.util;

import isaforge.reflect.Classes;
import isaforge.runtime.Linked;
import java.lang.reflect.InvocationTargetException;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Finds the providers that the linker has read from META-INF/services. */
public final class ServiceLoader<S> implements Iterable<S> {
    public interface Provider<S> extends Supplier<S> {
        Class<? extends S> type();

        @Override
        S get();
    }

    private final Class<S> service;
    private final List<Entry> entries = new ArrayList<>();

    private ServiceLoader(Class<S> service) {
        this.service = Objects.requireNonNull(service);
        reload();
    }

    public static <S> ServiceLoader<S> load(Class<S> service) {
        return new ServiceLoader<>(service);
    }

    public static <S> ServiceLoader<S> load(Class<S> service, ClassLoader loader) {
        return load(service);
    }

    /** Only the platform's providers count as installed, and an image has none. */
    public static <S> ServiceLoader<S> loadInstalled(Class<S> service) {
        ServiceLoader<S> loader = load(service);
        loader.entries.clear();
        return loader;
    }

    public void reload() {
        entries.clear();
        String[] pairs = Linked.services;
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i].equals(service.getName())) entries.add(new Entry(pairs[i + 1]));
        }
    }

    @Override
    public Iterator<S> iterator() {
        Iterator<Entry> rest = entries.iterator();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return rest.hasNext();
            }

            @Override
            public S next() {
                Entry entry = rest.next();
                if (entry.instance == null) entry.instance = entry.get();
                return entry.instance;
            }
        };
    }

    public Stream<Provider<S>> stream() {
        return new ArrayList<Provider<S>>(entries).stream();
    }

    public Optional<S> findFirst() {
        return entries.isEmpty() ? Optional.empty() : Optional.of(iterator().next());
    }

    @Override
    public String toString() {
        return "java.util.ServiceLoader[" + service.getName() + "]";
    }

    private final class Entry implements Provider<S> {
        private final String name;
        private S instance;

        Entry(String name) {
            this.name = name;
        }

        @Override
        public Class<? extends S> type() {
            Class<?> type = Classes.find(name);
            if (type == null) throw failure("Provider " + name + " not found", null);
            if (!service.isAssignableFrom(type)) throw failure(name + " not a subtype", null);
            return type.asSubclass(service);
        }

        @Override
        public S get() {
            Class<? extends S> type = type();
            try {
                return type.getConstructor().newInstance();
            } catch (NoSuchMethodException missing) {
                throw failure(name + " Unable to get public no-arg constructor", missing);
            } catch (ReflectiveOperationException | LinkageError thrown) {
                Throwable cause = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
                throw failure("Provider " + name + " could not be instantiated", cause);
            }
        }

        private Error failure(String problem, Throwable cause) {
            return new ServiceConfigurationError(service.getName() + ": " + problem, cause);
        }
    }
}
