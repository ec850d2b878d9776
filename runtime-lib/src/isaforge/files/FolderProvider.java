package isaforge.files;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.spi.FileSystemProvider;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;

final class FolderProvider extends FileSystemProvider {
    private static boolean has(CopyOption[] options, CopyOption wanted) {
        return Arrays.asList(options).contains(wanted);
    }

    private static void refuse(FileAttribute<?>[] attributes) {
        if (attributes.length > 0) throw FolderSystem.lacks("attribute '" + attributes[0].name() + "'");
    }

    /** False if the target is the source, so that there is nothing to do. */
    private boolean makeRoom(Path source, Path target, CopyOption[] options) throws IOException {
        Status found = new Status(FolderPath.textOf(target), false);
        if (!found.exists()) return true;
        if (found.isSymbolicLink() ? source.equals(target) : isSameFile(source, target)) return false;
        if (!has(options, StandardCopyOption.REPLACE_EXISTING)) Failures.check(Failures.EXISTS, target, null);
        delete(target);
        return true;
    }

    @Override
    public String getScheme() {
        return "file";
    }

    @Override
    public FileSystem newFileSystem(URI uri, Map<String, ?> environment) {
        throw new FileSystemAlreadyExistsException();
    }

    @Override
    public FileSystem getFileSystem(URI uri) {
        return FolderSystem.INSTANCE;
    }

    @Override
    public Path getPath(URI uri) {
        return new File(uri).toPath();
    }

    @Override
    public FileChannel newFileChannel(Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
            throws IOException {
        refuse(attributes);
        return ChannelOpening.open(FolderPath.textOf(path), options);
    }

    @Override
    public SeekableByteChannel newByteChannel(
            Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes) throws IOException {
        return newFileChannel(path, options, attributes);
    }

    @Override
    public DirectoryStream<Path> newDirectoryStream(Path folder, DirectoryStream.Filter<? super Path> filter)
            throws IOException {
        return new Listing(folder, filter);
    }

    @Override
    public void createDirectory(Path path, FileAttribute<?>... attributes) throws IOException {
        refuse(attributes);
        Failures.check(FileDevice.makeFolder(FolderPath.textOf(path)), path, null);
    }

    @Override
    public void delete(Path path) throws IOException {
        Failures.check(FileDevice.remove(FolderPath.textOf(path)), path, null);
    }

    @Override
    public void copy(Path source, Path target, CopyOption... options) throws IOException {
        if (has(options, LinkOption.NOFOLLOW_LINKS) && Files.isSymbolicLink(source)) {
            throw FolderSystem.lacks("way to make links");
        }
        Status status = new BasicView(source).readAttributes();
        if (!makeRoom(source, target, options)) return;
        if (status.isDirectory()) {
            createDirectory(target);
        } else {
            try (FileChannel from = FileChannel.open(source);
                    FileChannel to = FileChannel.open(target, StandardOpenOption.WRITE, StandardOpenOption.CREATE)) {
                from.transferTo(0, Long.MAX_VALUE, to);
            }
        }
        if (has(options, StandardCopyOption.COPY_ATTRIBUTES)) {
            Files.setLastModifiedTime(target, status.lastModifiedTime());
        }
    }

    @Override
    public void move(Path source, Path target, CopyOption... options) throws IOException {
        if (!has(options, StandardCopyOption.ATOMIC_MOVE)) {
            new BasicView(source, LinkOption.NOFOLLOW_LINKS).readAttributes();
            if (!makeRoom(source, target, options)) return;
        }
        Failures.check(FileDevice.rename(FolderPath.textOf(source), FolderPath.textOf(target)), source, target);
    }

    @Override
    public boolean isSameFile(Path left, Path right) throws IOException {
        return left.equals(right) || right instanceof FolderPath && left.toRealPath().equals(right.toRealPath());
    }

    @Override
    public boolean isHidden(Path path) {
        return path.toFile().getName().startsWith(".");
    }

    @Override
    public FileStore getFileStore(Path path) {
        throw FolderSystem.lacks("file stores");
    }

    @Override
    public void checkAccess(Path path, AccessMode... modes) throws IOException {
        Status status = new BasicView(path).readAttributes();
        for (AccessMode mode : modes) {
            int use = mode == AccessMode.WRITE ? Status.WRITABLE : Status.EXECUTABLE;
            if (!status.allows(mode == AccessMode.READ ? Status.READABLE : use)) {
                Failures.check(Failures.DENIED, path, null);
            }
        }
    }

    @Override
    public <V extends FileAttributeView> V getFileAttributeView(Path path, Class<V> type, LinkOption... options) {
        return type == BasicFileAttributeView.class ? type.cast(new BasicView(path, options)) : null;
    }

    @Override
    public <A extends BasicFileAttributes> A readAttributes(Path path, Class<A> type, LinkOption... options)
            throws IOException {
        if (type != BasicFileAttributes.class) throw FolderSystem.lacks(type.getName());
        return type.cast(new BasicView(path, options).readAttributes());
    }

    @Override
    public Map<String, Object> readAttributes(Path path, String attributes, LinkOption... options) throws IOException {
        return new BasicView(path, options).read(BasicView.withoutView(attributes));
    }

    @Override
    public void setAttribute(Path path, String attribute, Object value, LinkOption... options) throws IOException {
        if (!BasicView.withoutView(attribute).equals("lastModifiedTime")) {
            throw FolderSystem.lacks("way to set '" + attribute + "'");
        }
        new BasicView(path, options).setTimes((FileTime) value, null, null);
    }
}
