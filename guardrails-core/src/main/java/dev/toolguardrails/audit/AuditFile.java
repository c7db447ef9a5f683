package dev.toolguardrails.audit;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.util.Objects.requireNonNullElse;

import dev.toolguardrails.internal.text.TextFiles;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/**
 * Appends lines to a file that others append to as well. It is opened anew for each batch, so it
 * may be rotated or deleted at any time.
 */
final class AuditFile {
  /** A byte that no record reaches: on Windows, a lock on real bytes would shut readers out. */
  private static final long LOCKED_BYTE = Long.MAX_VALUE - 1;

  private final Path path;
  private final boolean durable;

  AuditFile(Path path, boolean durable) {
    this.path = path.toAbsolutePath();
    this.durable = durable;
  }

  boolean isDurable() {
    return durable;
  }

  /** Proves that the file can be opened for writing. */
  void create() throws IOException {
    synchronized (monitor()) {
      open().close();
    }
  }

  /** Appends whole lines. After a failure the buffer's position tells how far it got. */
  void append(ByteBuffer lines) throws IOException {
    synchronized (monitor()) {
      try (FileChannel out = open()) {
        if (isPipeOrDevice()) {
          write(out, lines);
        } else {
          appendLocked(out, lines);
        }
      }
    }
  }

  /** What went wrong, in words for the operator. */
  String describe(IOException failure) {
    String cause = TextFiles.cause(failure);
    if (failure instanceof FileAlreadyExistsException inTheWay) {
      cause = inTheWay.getFile() + " is not a folder";
    } else if (failure instanceof FileSystemException refusal && refusal.getReason() != null) {
      cause = refusal.getReason();
    }
    return "cannot write the audit log " + path + ": " + cause;
  }

  @Override
  public String toString() {
    return path.toString();
  }

  private void appendLocked(FileChannel out, ByteBuffer lines) throws IOException {
    // Closing either channel releases the lock, so both stay open to the end.
    try (FileChannel in = openToRead()) {
      out.lock(LOCKED_BYTE, 1, false);
      long size = out.size();
      if (size > 0 && (in == null || !endsLine(in, size))) {
        write(out, ByteBuffer.wrap(new byte[] {'\n'}));
      }
      write(out, lines);
      if (durable) {
        out.force(false);
      }
      if (durable && size == 0) {
        syncFolder();
      }
    }
  }

  private FileChannel open() throws IOException {
    return FileChannel.open(path, CREATE, APPEND);
  }

  /** Null if the file is write-only, or has just been rotated away. */
  private @Nullable FileChannel openToRead() throws IOException {
    try {
      return FileChannel.open(path, READ);
    } catch (AccessDeniedException | NoSuchFileException e) {
      return null;
    }
  }

  private boolean isPipeOrDevice() throws IOException {
    try {
      return Files.readAttributes(path, BasicFileAttributes.class).isOther();
    } catch (NoSuchFileException rotatedAway) {
      return false;
    }
  }

  /**
   * A file lock belongs to the whole process, so writers within it take turns on this. An interned
   * name is the same object in every class loader.
   */
  private Object monitor() throws IOException {
    Path folder = folderOf(path);
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    return "guardrails-audit:".concat(realPath().toString()).intern();
  }

  private Path realPath() throws IOException {
    try {
      return path.toRealPath();
    } catch (NoSuchFileException e) {
      return folderOf(path).toRealPath().resolve(path.getFileName());
    }
  }

  private static Path folderOf(Path file) {
    return requireNonNullElse(file.getParent(), file);
  }

  /** A new file survives a power cut only with its folder's entry, which Windows syncs itself. */
  private void syncFolder() throws IOException {
    Path folder = folderOf(realPath());
    if (File.separatorChar == '/' && Files.isReadable(folder)) {
      try (FileChannel entries = FileChannel.open(folder, READ)) {
        entries.force(true);
      }
    }
  }

  private static boolean endsLine(FileChannel in, long size) throws IOException {
    ByteBuffer last = ByteBuffer.allocate(1);
    return in.read(last, size - 1) == 1 && last.get(0) == '\n';
  }

  private static void write(FileChannel out, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      out.write(bytes);
    }
  }
}
