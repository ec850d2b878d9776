package isaforge.reflect;

import isaforge.runtime.Linked;
import isaforge.runtime.Missed;
import isaforge.runtime.Resource;
import java.io.ByteArrayInputStream;
import java.io.InputStream;

/** The files that the linker has put in the image. */
public final class Resources {
    private Resources() {}

    /** The first resource of this name; null if there is none. */
    public static InputStream open(String name) {
        for (Resource resource : Linked.resources) {
            if (name.equals(resource.name)) return open(resource);
        }
        Missed.resource(name);
        return null;
    }

    public static InputStream open(Resource resource) {
        byte[] bytes = new byte[resource.size];
        for (int i = 0; i < bytes.length; i++) bytes[i] = (byte) (resource.words[i >> 2] >> 8 * (i & 3));
        return new ByteArrayInputStream(bytes);
    }
}
