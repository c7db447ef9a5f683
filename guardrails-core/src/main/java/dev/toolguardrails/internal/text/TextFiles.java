package dev.toolguardrails.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;

/** The one place that turns a file's bytes into text: UTF-8, UTF-16 or UTF-32, marked or not. */
public final class TextFiles {
  private static final int BYTE_ORDER_MARK = 0xFEFF;

  private TextFiles() {}

  /**
   * Reads a whole file.
   *
   * @throws IOException with a message that names the file and the cause
   */
  public static String read(Path file) throws IOException {
    try (Reader reader = open(Files.newInputStream(file))) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    } catch (IOException e) {
      throw new IOException(file + ": " + cause(e), e);
    }
  }

  /** Decodes a stream; bytes that are not text make reading fail, never turn into other text. */
  public static BufferedReader open(InputStream stream) throws IOException {
    BufferedInputStream bytes = buffered(stream);
    Charset charset = charset(bytes);
    BufferedReader reader = new BufferedReader(new InputStreamReader(bytes, charset.newDecoder()));
    reader.mark(1);
    if (reader.read() != BYTE_ORDER_MARK) {
      reader.reset();
    }
    return reader;
  }

  /** Buffers a stream without asking what is available, which a file that is a pipe refuses. */
  public static BufferedInputStream buffered(InputStream stream) {
    return new BufferedInputStream(
        new FilterInputStream(stream) {
          @Override
          public int available() {
            return 0;
          }
        });
  }

  /** Why a file could not be read, in words for its owner. */
  public static String cause(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof CharacterCodingException) {
      return "not UTF-8 or UTF-16 text; save the file as UTF-8";
    }
    return failure instanceof EOFException ? "it is cut off" : String.valueOf(failure.getMessage());
  }

  /** Our formats start with an ASCII character, so without a mark the zero bytes tell. */
  public static Charset charset(BufferedInputStream bytes) throws IOException {
    bytes.mark(4);
    String head = HexFormat.of().formatHex(bytes.readNBytes(4));
    bytes.reset();
    if (head.startsWith("0000")) {
      return Charset.forName("UTF-32BE");
    }
    if (head.startsWith("0000", 4)) {
      return Charset.forName("UTF-32LE");
    }
    if (head.startsWith("feff") || head.startsWith("00")) {
      return StandardCharsets.UTF_16BE;
    }
    return head.startsWith("fffe") || head.startsWith("00", 2) ? StandardCharsets.UTF_16LE : UTF_8;
  }
}
