package java.lang;

import isaforge.reflect.Classes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Walks the frames of a stack trace, whatever the options. */
public final class StackWalker {
    public enum Option {
        RETAIN_CLASS_REFERENCE,
        SHOW_REFLECT_FRAMES,
        SHOW_HIDDEN_FRAMES
    }

    public interface StackFrame {
        StackTraceElement toStackTraceElement();

        default String getClassName() {
            return toStackTraceElement().getClassName();
        }

        default String getMethodName() {
            return toStackTraceElement().getMethodName();
        }

        default Class<?> getDeclaringClass() {
            return Classes.ofFrame(toStackTraceElement());
        }

        default String getFileName() {
            return toStackTraceElement().getFileName();
        }

        default int getLineNumber() {
            return toStackTraceElement().getLineNumber();
        }

        default int getByteCodeIndex() {
            return -1;
        }

        default boolean isNativeMethod() {
            return false;
        }
    }

    private record Frame(StackTraceElement toStackTraceElement) implements StackFrame {
        @Override
        public String toString() {
            return toStackTraceElement.toString();
        }
    }

    /** Those of frames() and of the public method that calls it. */
    private static final int OWN_FRAMES = 2;

    private StackWalker() {}

    public static StackWalker getInstance() {
        return new StackWalker();
    }

    public static StackWalker getInstance(Option option) {
        return getInstance();
    }

    public static StackWalker getInstance(Set<Option> options) {
        return getInstance();
    }

    public static StackWalker getInstance(Set<Option> options, int depth) {
        return getInstance();
    }

    public <T> T walk(Function<? super Stream<StackFrame>, ? extends T> function) {
        return function.apply(frames().stream());
    }

    public void forEach(Consumer<? super StackFrame> action) {
        frames().forEach(action);
    }

    public Class<?> getCallerClass() {
        List<StackFrame> frames = frames();
        if (frames.size() < 2) throw new IllegalCallerException("no caller frame");
        return frames.get(1).getDeclaringClass();
    }

    private static List<StackFrame> frames() {
        StackTraceElement[] trace = new Throwable().getStackTrace();
        List<StackFrame> frames = new ArrayList<>();
        for (int i = OWN_FRAMES; i < trace.length; i++) frames.add(new Frame(trace[i]));
        return frames;
    }
}
