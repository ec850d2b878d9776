package java.io;

import java.util.ArrayList;
import java.util.List;

final class DeleteOnExitHook implements Runnable {
    private static List<String> paths;

    static synchronized void add(String path) {
        if (paths == null) {
            Runtime.getRuntime().addShutdownHook(new Thread(new DeleteOnExitHook(), "DeleteOnExit"));
            paths = new ArrayList<>();
        }
        if (!paths.contains(path)) paths.add(path);
    }

    /** Backwards, so that a folder goes after what was put in it. */
    @Override
    public void run() {
        for (int i = paths.size() - 1; i >= 0; i--) new File(paths.get(i)).delete();
    }
}
