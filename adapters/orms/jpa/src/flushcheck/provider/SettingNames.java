package flushcheck.provider;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the names of settings among the string constants of a release's classes. No one class lists
 * them all, and which classes do differs between releases.
 */
final class SettingNames {
  private static final List<String> API = List.of("jakarta/persistence", "javax/persistence");

  /** A class file's tag for a string, and the high byte of a length below 256. */
  private static final String SHORT_STRING = "\1\0";

  private final Set<String> names = new TreeSet<>();
  private final Pattern setting;

  private SettingNames(String namespace) {
    setting = Pattern.compile("(?:" + namespace + "|(?:jakarta|javax)\\.persistence)\\.[\\w.-]+");
  }

  /** `folder` holds the provider's classes, and `namespace` matches how its settings begin. */
  static Set<String> in(String folder, String namespace) {
    SettingNames found = new SettingNames(namespace);
    List<String> folders = Stream.concat(Stream.of(folder), API.stream()).toList();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      try {
        found.searchEntry(Path.of(entry), folders);
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
    return found.names;
  }

  private void searchEntry(Path entry, List<String> folders) throws IOException {
    // The validator shares Hibernate's package, but reads no property of a persistence unit.
    if (entry.toFile().getName().startsWith("hibernate-validator-")) {
      return;
    }
    if (Files.isRegularFile(entry)) {
      try (FileSystem jar = FileSystems.newFileSystem(entry)) {
        search(jar.getPath("/"), folders);
      }
    } else {
      search(entry, folders);
    }
  }

  private void search(Path root, List<String> folders) throws IOException {
    for (Path folder : folders.stream().map(root::resolve).filter(Files::isDirectory).toList()) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
          read(new String(Files.readAllBytes(file), ISO_8859_1));
        }
      }
    }
  }

  private void read(String bytes) {
    Matcher matcher = setting.matcher(bytes);
    for (int at = bytes.indexOf(SHORT_STRING); at >= 0; at = bytes.indexOf(SHORT_STRING, at + 1)) {
      int start = at + SHORT_STRING.length() + 1;
      int end = start > bytes.length() ? start : start + bytes.charAt(start - 1);
      if (end <= bytes.length() && matcher.region(start, end).matches()) {
        String name = matcher.group();
        names.add(name.endsWith(".") ? name + "*" : name);
      }
    }
  }
}
