package isaforge.files;

import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The default file system: the granted folder, which is its root and its working directory. */
public final class FolderSystem extends FileSystem {
    public static final FileSystem INSTANCE = new FolderSystem();

    private final FileSystemProvider provider = new FolderProvider();

    private FolderSystem() {}

    static UnsupportedOperationException lacks(String what) {
        return new UnsupportedOperationException("the granted folder has no " + what);
    }

    @Override
    public FileSystemProvider provider() {
        return provider;
    }

    @Override
    public void close() {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public boolean isReadOnly() {
        return false;
    }

    @Override
    public String getSeparator() {
        return "/";
    }

    @Override
    public Iterable<Path> getRootDirectories() {
        return List.of(new FolderPath("/"));
    }

    @Override
    public Iterable<FileStore> getFileStores() {
        return List.of();
    }

    @Override
    public Set<String> supportedFileAttributeViews() {
        return Set.of("basic");
    }

    @Override
    public Path getPath(String first, String... more) {
        String text = first;
        for (String next : more) text = text.isEmpty() ? next : text + "/" + next;
        if (text.indexOf(0) >= 0) throw new InvalidPathException(text, "Nul character not allowed");
        return new FolderPath(PathText.tidy(text));
    }

    @Override
    public PathMatcher getPathMatcher(String syntaxAndPattern) {
        int colon = syntaxAndPattern.indexOf(':');
        if (colon <= 0) throw new IllegalArgumentException();
        String syntax = syntaxAndPattern.substring(0, colon);
        String text = syntaxAndPattern.substring(colon + 1);
        boolean isGlob = syntax.equalsIgnoreCase("glob");
        if (!isGlob && !syntax.equalsIgnoreCase("regex")) {
            throw new UnsupportedOperationException("Syntax '" + syntax + "' not recognized");
        }
        Pattern pattern = Pattern.compile(isGlob ? Glob.toRegex(text) : text);
        return path -> pattern.matcher(path.toString()).matches();
    }

    @Override
    public UserPrincipalLookupService getUserPrincipalLookupService() {
        throw lacks("owners");
    }

    @Override
    public WatchService newWatchService() {
        throw lacks("watch service");
    }
}
