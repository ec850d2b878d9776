package isaforge.files;

import java.io.IOException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;

/** The only view of a file's attributes. */
final class BasicView implements BasicFileAttributeView {
    private final String path;
    private final boolean followsLink;

    BasicView(Path path, LinkOption... options) {
        this.path = FolderPath.textOf(path);
        followsLink = options.length == 0;
    }

    /** What follows the view's name in "view:attributes". */
    static String withoutView(String attributes) {
        int colon = attributes.indexOf(':');
        if (colon >= 0 && !attributes.startsWith("basic:")) {
            throw new UnsupportedOperationException("View '" + attributes.substring(0, colon) + "' not available");
        }
        return attributes.substring(colon + 1);
    }

    Map<String, Object> read(String names) throws IOException {
        Status status = readAttributes();
        Map<String, Object> all = new HashMap<>();
        all.put("size", status.size());
        all.put("creationTime", status.creationTime());
        all.put("lastAccessTime", status.lastAccessTime());
        all.put("lastModifiedTime", status.lastModifiedTime());
        all.put("fileKey", status.fileKey());
        all.put("isDirectory", status.isDirectory());
        all.put("isRegularFile", status.isRegularFile());
        all.put("isSymbolicLink", status.isSymbolicLink());
        all.put("isOther", status.isOther());
        Map<String, Object> chosen = new HashMap<>();
        for (String name : PathText.names(names.replace(',', '/'))) {
            if (name.equals("*")) return all;
            if (!all.containsKey(name)) throw new IllegalArgumentException("'" + name + "' not recognized");
            chosen.put(name, all.get(name));
        }
        return chosen;
    }

    @Override
    public String name() {
        return "basic";
    }

    @Override
    public Status readAttributes() throws IOException {
        Status status = new Status(path, followsLink);
        Failures.check(status.kind, path, null);
        return status;
    }

    @Override
    public void setTimes(FileTime modified, FileTime accessed, FileTime created) throws IOException {
        if (modified != null) Failures.check(FileDevice.setModified(path, modified.toMillis()), path, null);
    }
}
