import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;

/** Locks, atomics and concurrent collections under contention. Nothing printed depends on the schedule. */
public class Synchronizers {
    static final int THREADS = 4;
    static final int ROUNDS = 200;

    interface Work {
        void run(int number) throws Exception;
    }

    static int guarded;

    static void show(Object... values) {
        System.out.println(Arrays.deepToString(values));
    }

    static void together(Work work) throws InterruptedException {
        Thread[] threads = new Thread[THREADS];
        for (int i = 0; i < THREADS; i++) {
            int number = i;
            threads[i] = new Thread(() -> {
                try {
                    work.run(number);
                } catch (Exception thrown) {
                    throw new IllegalStateException(thrown);
                }
            });
            threads[i].start();
        }
        for (Thread thread : threads) thread.join();
    }

    /** Each value below THREADS * ROUNDS is given to the work once. */
    static void contend(Work work) throws InterruptedException {
        together(number -> {
            for (int round = 0; round < ROUNDS; round++) work.run(round * THREADS + number);
        });
    }

    public static void main(String[] args) throws Exception {
        atomics();
        locks();
        barriers();
        collections();
        queues();
    }

    static void atomics() throws Exception {
        var count = new AtomicInteger();
        var total = new AtomicLong();
        var boxed = new AtomicReference<>(0);
        var cells = new AtomicLongArray(3);
        var adder = new LongAdder();
        var outside = new AtomicBoolean();
        contend(value -> {
            count.incrementAndGet();
            total.addAndGet((long) value << 28);
            boxed.updateAndGet(old -> old + 1);
            cells.addAndGet(value % 3, value);
            adder.add(value);
            if (ThreadLocalRandom.current().nextInt(5, 9) < 5) outside.set(true);
        });
        show(count, total, boxed, cells, adder, outside);
    }

    static void locks() throws Exception {
        var readWrite = new ReentrantReadWriteLock();
        var stamped = new StampedLock();
        for (Lock lock : List.of(
                new ReentrantLock(), new ReentrantLock(true), readWrite.writeLock(), stamped.asWriteLock())) {
            contend(value -> {
                lock.lock();
                int before = guarded;
                if (value % 9 == 0) Thread.yield();
                guarded = before + 1;
                lock.unlock();
            });
            show(guarded);
        }
        readWrite.readLock().lock();
        show(readWrite.writeLock().tryLock(5, TimeUnit.MILLISECONDS), stamped.validate(stamped.tryOptimisticRead()));

        var lock = new ReentrantLock();
        Condition changed = lock.newCondition();
        var order = new ArrayList<Integer>();
        together(number -> {
            lock.lockInterruptibly();
            while (order.size() != THREADS - 1 - number) changed.await();
            order.add(number);
            changed.signalAll();
            lock.unlock();
        });
        lock.lock();
        show(order, changed.await(3, TimeUnit.MILLISECONDS), lock.getHoldCount());
        Thread.currentThread().interrupt();
        try {
            changed.await();
        } catch (InterruptedException expected) {
            show(expected, Thread.interrupted());
        }
    }

    static void barriers() throws Exception {
        var permits = new Semaphore(2);
        var inside = new AtomicInteger();
        var crowded = new AtomicBoolean();
        var latch = new CountDownLatch(THREADS);
        var trips = new AtomicInteger();
        var barrier = new CyclicBarrier(THREADS, trips::incrementAndGet);
        var phaser = new Phaser(THREADS);
        var exchanger = new Exchanger<Integer>();
        int[] received = new int[2];
        together(number -> {
            latch.countDown();
            latch.await();
            for (int round = 0; round < 5; round++) {
                permits.acquire();
                if (inside.incrementAndGet() > 2) crowded.set(true);
                Thread.sleep(1);
                inside.decrementAndGet();
                permits.release();
                barrier.await();
                phaser.arriveAndAwaitAdvance();
            }
            if (number < 2) received[number] = exchanger.exchange(number + 10);
        });
        show(crowded, permits.availablePermits(), trips, phaser.getPhase(), received);
        try {
            barrier.await(2, TimeUnit.MILLISECONDS);
        } catch (TimeoutException expected) {
            show(expected, barrier.isBroken());
        }
    }

    record Colliding(int value) implements Comparable<Colliding> {
        @Override
        public int hashCode() {
            return value & 1;
        }

        @Override
        public int compareTo(Colliding other) {
            return value - other.value;
        }
    }

    static void collections() throws Exception {
        var counts = new ConcurrentHashMap<Integer, Integer>();
        Set<Colliding> colliding = ConcurrentHashMap.newKeySet();
        var sorted = new ConcurrentSkipListMap<Integer, Integer>();
        var queue = new ConcurrentLinkedQueue<Integer>();
        var deque = new ConcurrentLinkedDeque<Integer>();
        var copied = new CopyOnWriteArraySet<Integer>();
        contend(value -> {
            counts.merge(value % 150, value, Integer::sum);
            colliding.add(new Colliding(value % 40));
            sorted.put(value * 37 % 101, value % 101);
            queue.add(value);
            deque.push(queue.remove());
            copied.add(value % 7);
        });
        show(counts.size(), counts.hashCode(), colliding.size(), sorted.headMap(4), sorted.lastEntry());
        show(queue, new TreeSet<>(deque).size(), new TreeSet<>(copied));
    }

    record Due(int name, long time) implements Delayed {
        @Override
        public long getDelay(TimeUnit unit) {
            return unit.convert(time - System.nanoTime(), TimeUnit.NANOSECONDS);
        }

        @Override
        public int compareTo(Delayed other) {
            return Long.signum(time - ((Due) other).time);
        }
    }

    static void queues() throws Exception {
        List<BlockingQueue<Integer>> queues = List.of(new ArrayBlockingQueue<>(3), new LinkedBlockingQueue<>(5),
                new LinkedBlockingDeque<>(2), new PriorityBlockingQueue<>(), new SynchronousQueue<>(),
                new SynchronousQueue<>(true), new LinkedTransferQueue<>());
        for (BlockingQueue<Integer> queue : queues) {
            var sum = new AtomicInteger();
            together(number -> {
                for (int round = 0; round < 40; round++) {
                    if (number % 2 == 0) queue.put(round + number);
                    else sum.addAndGet(queue.take());
                }
            });
            show(queue.getClass().getSimpleName(), sum, queue.poll(2, TimeUnit.MILLISECONDS));
        }
        long now = System.nanoTime();
        var delayed = new DelayQueue<>(List.of(new Due(1, now + 9_000_000), new Due(2, now + 4_000_000)));
        show(delayed.take().name, delayed.take().name, System.nanoTime() - now >= 9_000_000);
    }
}
