package flushcheck.unit;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;

/** Gives a URL to a file that exists only in memory. */
final class MemoryFile extends URLStreamHandler {
  private final byte[] bytes;

  private MemoryFile(byte[] bytes) {
    this.bytes = bytes;
  }

  // Java 20 deprecates this constructor, and 17 does not have its successor.
  @SuppressWarnings("deprecation")
  static URL url(String path, byte[] bytes) {
    try {
      return new URL("memory", "", -1, "/" + path, new MemoryFile(bytes));
    } catch (MalformedURLException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  protected URLConnection openConnection(URL location) {
    return new URLConnection(location) {
      @Override
      public void connect() {}

      @Override
      public InputStream getInputStream() {
        return new ByteArrayInputStream(bytes);
      }
    };
  }
}
