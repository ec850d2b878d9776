package isaforge.files;

import java.util.ArrayList;
import java.util.List;

/** Paths as text, with slashes between their names. */
public final class PathText {
    private PathText() {}

    /** Without repeated slashes, or one at the end. */
    public static String tidy(String path) {
        while (path.contains("//")) path = path.replace("//", "/");
        return path.length() > 1 && path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    }

    public static List<String> names(String path) {
        List<String> names = new ArrayList<>();
        for (int start = 0, end; start < path.length(); start = end + 1) {
            end = path.indexOf('/', start);
            if (end < 0) end = path.length();
            if (end > start) names.add(path.substring(start, end));
        }
        return names;
    }

    /** Without "." and, where it can be cancelled, "..". */
    public static String normalize(String path) {
        boolean absolute = path.startsWith("/");
        List<String> kept = new ArrayList<>();
        for (String name : names(path)) {
            boolean up = name.equals("..");
            if (up && !kept.isEmpty() && !kept.get(kept.size() - 1).equals("..")) kept.remove(kept.size() - 1);
            else if (up ? !absolute : !name.equals(".")) kept.add(name);
        }
        return (absolute ? "/" : "") + String.join("/", kept);
    }
}
