package java.lang.invoke;

import isaforge.memory.Kinds;
import isaforge.memory.Memory;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ReadOnlyBufferException;
import java.util.Objects;
import jdk.internal.misc.Unsafe;

/** Shows bytes as wider values. */
abstract class ByteViewHandle extends VarHandle {
    private ByteViewHandle(Class<?> viewType, Class<?> holder, ByteOrder order) {
        super(elementOf(viewType), holder, int.class);
        isBigEndian = Objects.requireNonNull(order) == ByteOrder.BIG_ENDIAN;
        lastOperation = size == 2 ? SET : kind >= Kinds.FLOAT ? GET_AND_SET : GET_AND_XOR;
    }

    private static Class<?> elementOf(Class<?> viewType) {
        if (!viewType.isArray()) throw new IllegalArgumentException("not an array: " + viewType);
        int kind = Kinds.of(viewType.componentType);
        if (kind <= Kinds.BYTE || kind >= Kinds.REFERENCE) throw new UnsupportedOperationException();
        return viewType.componentType;
    }

    final long offsetIn(long start, int length, int index, int operation) {
        long offset = start + Objects.checkIndex(index, length - size + 1);
        if (operation > SET && (offset & (size - 1)) != 0) {
            throw new IllegalStateException("Misaligned access at index: " + index);
        }
        return offset;
    }

    static final class OfArray extends ByteViewHandle {
        OfArray(Class<?> viewType, ByteOrder order) {
            super(viewType, byte[].class, order);
        }

        @Override
        long offsetOf(Object array, int index, int operation) {
            return offsetIn(Memory.BASE, ((byte[]) array).length, index, operation);
        }
    }

    static final class OfBuffer extends ByteViewHandle {
        private static final long ARRAY = Unsafe.getUnsafe().objectFieldOffset(ByteBuffer.class, "hb");
        private static final long ADDRESS = Unsafe.getUnsafe().objectFieldOffset(Buffer.class, "address");

        OfBuffer(Class<?> viewType, ByteOrder order) {
            super(viewType, ByteBuffer.class, order);
        }

        @Override
        long offsetOf(Object target, int index, int operation) {
            ByteBuffer buffer = (ByteBuffer) target;
            if (operation != GET && buffer.isReadOnly()) throw new ReadOnlyBufferException();
            return offsetIn(Memory.get(buffer, ADDRESS, 8), buffer.limit(), index, operation);
        }

        @Override
        Object baseOf(Object buffer) {
            return Memory.getReference(buffer, ARRAY);
        }
    }
}
