package java.util.concurrent;

import java.security.AccessControlContext;
import java.security.Permission;

public class ForkJoinPool {
    /** There is no security manager to ask for it. */
    static AccessControlContext contextWithPermissions(Permission... permissions) {
        return null;
    }
}

class ForkJoinPool$WorkQueue {
    /** Only takes permissions away, which would link the security policy. */
    final void initializeInnocuousWorker() {}
}
