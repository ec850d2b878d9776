import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;

import java.util.*;
import java.util.concurrent.*;
import java.util.stream.*;

/** Executors, futures, fork/join and timers. Nothing printed depends on the schedule. */
public class Tasks {
    static void show(Object... values) {
        System.out.println(Arrays.deepToString(values));
    }

    static void attempt(Callable<?> action) {
        try {
            show(action.call());
        } catch (Exception thrown) {
            Throwable root = thrown;
            while (root.getCause() != null) root = root.getCause();
            show(thrown.getClass().getName(), root.getClass().getName());
        }
    }

    static int fail() {
        throw new ArithmeticException("on purpose");
    }

    public static void main(String[] args) throws Exception {
        pools();
        timed();
        stages();
        forkJoin();
    }

    static void pools() throws Exception {
        for (ExecutorService pool : List.of(Executors.newFixedThreadPool(3), Executors.newCachedThreadPool(),
                Executors.newSingleThreadExecutor(), Executors.newWorkStealingPool(2))) {
            var squares = new ArrayList<Callable<Integer>>();
            IntStream.range(0, 12).forEach(i -> squares.add(() -> i * i));
            int sum = 0;
            for (Future<Integer> future : pool.invokeAll(squares)) sum += future.get();
            show(sum, pool.invokeAny(List.<Callable<Integer>>of(Tasks::fail, () -> 7)));
            attempt(() -> pool.submit(Tasks::fail).get());
            pool.shutdown();
            show(pool.awaitTermination(1, MINUTES));
            attempt(() -> pool.submit(() -> 1));
        }
        ExecutorService pool = Executors.newFixedThreadPool(1);
        show(pool.submit(() -> Thread.currentThread().getName()).get());
        var started = new CountDownLatch(1);
        Future<?> endless = pool.submit(() -> {
            started.countDown();
            return new SynchronousQueue<>().take();
        });
        var waiting = new FutureTask<>(() -> 1);
        pool.execute(waiting);
        started.await();
        attempt(() -> endless.get(3, MILLISECONDS));
        show(waiting.cancel(false), pool.shutdownNow().size());
        attempt(endless::get);
        attempt(waiting::get);
    }

    static void timed() throws Exception {
        ScheduledExecutorService scheduler = Executors.newScheduledThreadPool(2);
        var ticks = new CountDownLatch(3);
        ScheduledFuture<?> ticking = scheduler.scheduleAtFixedRate(ticks::countDown, 1, 2, MILLISECONDS);
        long start = System.nanoTime();
        show(scheduler.schedule(() -> "late", 20, MILLISECONDS).get(), System.nanoTime() - start >= 20_000_000);
        ticks.await();
        show(ticking.cancel(true));
        scheduler.shutdown();

        var timer = new Timer("clock");
        var names = new LinkedBlockingQueue<String>();
        timer.schedule(new TimerTask() {
            @Override
            public void run() {
                names.add(Thread.currentThread().getName());
            }
        }, 2, 3);
        show(names.take(), names.take());
        timer.cancel();
    }

    static void stages() throws Exception {
        CompletableFuture<Integer> six = CompletableFuture.supplyAsync(() -> 2).thenApplyAsync(value -> value * 3);
        CompletableFuture<Integer> broken = CompletableFuture.supplyAsync(Tasks::fail);
        show(six.thenCombine(broken.exceptionally(thrown -> -1), Integer::sum).get());
        show(six.thenCompose(value -> CompletableFuture.supplyAsync(() -> "got " + value)).join());
        attempt(() -> CompletableFuture.allOf(six, broken).join());
        attempt(() -> new CompletableFuture<>().orTimeout(3, MILLISECONDS).get());
        show(new CompletableFuture<>().completeOnTimeout("default", 2, MILLISECONDS).get());
        var received = new ArrayList<Integer>();
        CompletableFuture<Void> consumed;
        try (var publisher = new SubmissionPublisher<Integer>()) {
            consumed = publisher.consume(received::add);
            for (int i = 0; i < 5; i++) publisher.submit(i);
        }
        consumed.join();
        show(received);
    }

    static class Fibonacci extends RecursiveTask<Integer> {
        final int n;

        Fibonacci(int n) {
            this.n = n;
        }

        @Override
        protected Integer compute() {
            if (n < 2) return n;
            ForkJoinTask<Integer> first = new Fibonacci(n - 1).fork();
            return new Fibonacci(n - 2).compute() + first.join();
        }
    }

    static void forkJoin() {
        var pool = new ForkJoinPool(3);
        show(pool.invoke(new Fibonacci(13)), new Fibonacci(10).invoke());
        pool.shutdown();
        show(LongStream.range(0, 3000).parallel().map(value -> value * value).sum());
        show(IntStream.range(0, 40).parallel().boxed().filter(value -> value % 7 == 0).sorted().toList());
        show(Stream.of("a", "bb", "cc", "d").parallel().collect(Collectors.groupingBy(String::length)));
        attempt(() -> IntStream.range(0, 50).parallel().map(value -> value == 41 ? fail() : value).sum());
        int[] values = IntStream.range(0, 20).map(value -> value * 7 % 20).toArray();
        Arrays.parallelSort(values);
        Arrays.parallelPrefix(values, Integer::sum);
        show(values);
    }
}
