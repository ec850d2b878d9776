package isaforge.files;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.List;
import java.util.Objects;

final class FolderPath implements Path {
    /** Tidy, as PathText has it. */
    private final String text;

    FolderPath(String text) {
        this.text = text;
    }

    static String textOf(Path path) {
        if (Objects.requireNonNull(path) instanceof FolderPath ours) return ours.text;
        throw new ProviderMismatchException();
    }

    /** The empty path has one name, which is empty. */
    private List<String> names() {
        return text.isEmpty() ? List.of("") : PathText.names(text);
    }

    @Override
    public FileSystem getFileSystem() {
        return FolderSystem.INSTANCE;
    }

    @Override
    public boolean isAbsolute() {
        return text.startsWith("/");
    }

    @Override
    public Path getRoot() {
        return isAbsolute() ? new FolderPath("/") : null;
    }

    @Override
    public Path getFileName() {
        return text.equals("/") ? null : new FolderPath(text.substring(text.lastIndexOf('/') + 1));
    }

    @Override
    public Path getParent() {
        int slash = text.lastIndexOf('/');
        return slash < 0 || text.equals("/") ? null : new FolderPath(text.substring(0, Math.max(slash, 1)));
    }

    @Override
    public int getNameCount() {
        return names().size();
    }

    @Override
    public Path getName(int index) {
        return subpath(index, index + 1);
    }

    @Override
    public Path subpath(int start, int end) {
        List<String> names = names();
        if (start < 0 || end <= start || end > names.size()) throw new IllegalArgumentException();
        return new FolderPath(String.join("/", names.subList(start, end)));
    }

    @Override
    public boolean startsWith(Path other) {
        if (!(Objects.requireNonNull(other) instanceof FolderPath start)) return false;
        if (start.text.isEmpty()) return text.isEmpty();
        return start.text.equals("/") ? isAbsolute() : (text + "/").startsWith(start.text + "/");
    }

    @Override
    public boolean endsWith(Path other) {
        if (!(Objects.requireNonNull(other) instanceof FolderPath end)) return false;
        return end.text.isEmpty() || end.isAbsolute() ? equals(end) : ("/" + text).endsWith("/" + end.text);
    }

    @Override
    public Path normalize() {
        return new FolderPath(PathText.normalize(text));
    }

    @Override
    public Path resolve(Path other) {
        String added = textOf(other);
        return other.isAbsolute() || text.isEmpty() ? other : new FolderPath(PathText.tidy(text + "/" + added));
    }

    @Override
    public Path relativize(Path other) {
        if (other.isAbsolute() != isAbsolute()) throw new IllegalArgumentException("'other' is different type of Path");
        if (text.isEmpty()) return other;
        List<String> from = PathText.names(PathText.normalize(text));
        List<String> to = PathText.names(PathText.normalize(textOf(other)));
        int shared = 0;
        while (shared < Math.min(from.size(), to.size()) && from.get(shared).equals(to.get(shared))) shared++;
        if (from.lastIndexOf("..") >= shared) {
            throw new IllegalArgumentException("Unable to compute relative  path from " + this + " to " + other);
        }
        String down = String.join("/", to.subList(shared, to.size()));
        return new FolderPath(PathText.tidy("../".repeat(from.size() - shared) + down));
    }

    @Override
    public URI toUri() {
        String path = toAbsolutePath() + (new Status(text, true).isDirectory() ? "/" : "");
        try {
            return URI.create(new URI("file", "", path.replace("//", "/"), null, null).toASCIIString());
        } catch (URISyntaxException failure) {
            throw new IllegalArgumentException(failure);
        }
    }

    @Override
    public Path toAbsolutePath() {
        return isAbsolute() ? this : new FolderPath(PathText.tidy(FileDevice.workingFolder() + "/" + text));
    }

    @Override
    public Path toRealPath(LinkOption... options) throws IOException {
        if (options.length > 0) {
            new BasicView(this, options).readAttributes();
            return toAbsolutePath().normalize();
        }
        FileDevice.Answer real = FileDevice.realName(text);
        Failures.check(real.failure, this, null);
        return new FolderPath("/" + real.text);
    }

    @Override
    public File toFile() {
        return new File(text);
    }

    @Override
    public WatchKey register(WatchService watcher, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers) {
        throw FolderSystem.lacks("watch service");
    }

    @Override
    public int compareTo(Path other) {
        return text.compareTo(((FolderPath) other).text);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof FolderPath path && text.equals(path.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }
}
