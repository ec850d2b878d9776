package java.nio;

import isaforge.memory.OffHeap;

public abstract class ByteBuffer {
    private Object ownedBlock;

    /** The buffer alone keeps its memory alive, so the collector can take both without waiting for the cleaner. */
    public static ByteBuffer allocateDirect(int capacity) {
        DirectByteBuffer direct = new DirectByteBuffer(capacity);
        ByteBuffer buffer = (ByteBuffer) (Object) direct;
        buffer.ownedBlock = OffHeap.handOver(direct.address());
        return buffer;
    }
}
