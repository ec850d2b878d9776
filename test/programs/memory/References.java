import java.lang.ref.Cleaner;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;

public class References {
    static final class Labelled extends WeakReference<Object> {
        final String label;

        Labelled(Object referent, ReferenceQueue<Object> queue, int number) {
            super(referent, queue);
            label = "label " + number;
        }
    }

    static void clearing() {
        Object kept = new Object();
        Object dropped = new int[10];
        Object[] cycle = new Object[1];
        cycle[0] = cycle;
        WeakReference<Object> toKept = new WeakReference<>(kept);
        WeakReference<Object> toDropped = new WeakReference<>(dropped);
        WeakReference<Object> toCycle = new WeakReference<>(cycle);
        WeakReference<Object> toTemporary = new WeakReference<>(new StringBuilder("x"));
        WeakReference<Object> toLiteral = new WeakReference<>("literal");
        SoftReference<Object> soft = new SoftReference<>(new StringBuilder("soft"));
        WeakReference<Object> toSoft = new WeakReference<>(soft.get());
        System.out.println(toDropped.get() == dropped);
        dropped = null;
        cycle = null;
        System.gc();
        System.out.println(toKept.refersTo(kept) + " " + toDropped.get() + " " + toCycle.get());
        System.out.println(toTemporary.get() + " " + toLiteral.get() + " " + toSoft.get() + " " + soft.get());
        toKept.clear();
        System.out.println(toKept.get() + " " + toKept.enqueue());
    }

    static void argument(Object argument, WeakReference<Object> weak) {
        argument = null;
        System.gc();
        System.out.println("argument " + weak.get());
    }

    static void passing() {
        Object[] box = {new Object()};
        WeakReference<Object> weak = new WeakReference<>(box[0]);
        argument(take(box), weak);
    }

    static Object take(Object[] box) {
        Object taken = box[0];
        box[0] = null;
        return taken;
    }

    @SuppressWarnings("deprecation")
    static void queues() throws InterruptedException {
        ReferenceQueue<Object> queue = new ReferenceQueue<>();
        Object kept = new Object();
        Labelled[] labelled = new Labelled[4];
        for (int i = 0; i < labelled.length; i++) labelled[i] = new Labelled(i == 0 ? kept : new Object(), queue, i);
        System.gc();
        int numbers = 0;
        for (int i = 1; i < labelled.length; i++) numbers += ((Labelled) queue.remove()).label.charAt(6) - '0';
        System.out.println(numbers + " " + queue.poll() + " " + labelled[1].enqueue());

        Labelled first = labelled[0];
        System.out.println(first.isEnqueued() + " " + first.enqueue() + " " + first.isEnqueued() + " " + first.get());
        System.out.println(first.enqueue() + " " + (queue.poll() == first) + " " + first.isEnqueued());

        PhantomReference<Object> phantom = new PhantomReference<>(kept, queue);
        System.gc();
        System.out.println(phantom.get() + " " + queue.poll() + " " + phantom.refersTo(kept));
        kept = null;
        System.gc();
        System.out.println(queue.remove() == phantom);
    }

    static volatile boolean cleaned;

    static void cleaners() {
        Cleaner cleaner = Cleaner.create();
        Object kept = new Object();
        Cleaner.Cleanable byHand = cleaner.register(kept, () -> System.out.println("cleaned by hand"));
        cleaner.register(new Object(), () -> cleaned = true);
        while (!cleaned) System.gc();
        System.out.println("cleaned when gone");
        byHand.clean();
        byHand.clean();
        Reference.reachabilityFence(kept);
    }

    public static void main(String[] args) throws InterruptedException {
        clearing();
        passing();
        queues();
        cleaners();
    }
}
