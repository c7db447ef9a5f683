package dev.toolguardrails.boot;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemAlreadyExistsException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.ResourceUtils;

/** The application's configuration file, which may be inside its jar, or absent. */
record ConfigFile(@Nullable Resource resource) {
  private static final List<String> USUAL_NAMES = List.of("guardrails.yaml", "guardrails.yml");

  /**
   * The file at a location, or else one with a usual name.
   *
   * @throws IllegalStateException if a location is given and no file is there
   */
  static ConfigFile find(@Nullable String location, ResourceLoader loader) {
    boolean named = location != null && !location.isBlank();
    List<String> names = location != null && named ? List.of(location.strip()) : USUAL_NAMES;
    Resource found = candidates(names, loader).filter(Resource::exists).findFirst().orElse(null);
    if (found == null && named) {
      throw new IllegalStateException("guardrails.config names no file: " + location);
    }
    return new ConfigFile(found);
  }

  Guardrails.Builder read() throws IOException {
    if (resource == null) {
      return Guardrails.builder();
    }
    if (resource.isFile()) {
      return GuardrailsConfig.read(resource.getFile().toPath());
    }
    // As a file system, the jar also holds the packs and tool lists that the file names.
    URI address = resource.getURI();
    try (FileSystem jar = FileSystems.newFileSystem(address, Map.of())) {
      return GuardrailsConfig.read(jar.provider().getPath(address));
    } catch (FileSystemAlreadyExistsException openElsewhere) {
      return GuardrailsConfig.read(Path.of(address));
    }
  }

  Path toFollow() throws IOException {
    if (resource == null || !resource.isFile()) {
      throw new IllegalStateException(
          "guardrails.reload needs a file outside the jar; set guardrails.config to one");
    }
    return resource.getFile().toPath();
  }

  @Override
  public String toString() {
    return resource == null ? "no configuration file" : resource.getDescription();
  }

  private static Stream<Resource> candidates(List<String> names, ResourceLoader loader) {
    String first = names.get(0);
    if (first.startsWith(ResourceUtils.CLASSPATH_URL_PREFIX)
        || first.startsWith(ResourceUtils.FILE_URL_PREFIX)) {
      return Stream.of(loader.getResource(first));
    }
    if (first.contains("://")) {
      throw new IllegalStateException(
          "guardrails.config must be a path, or start with file: or classpath:");
    }
    return Stream.concat(
        names.stream().map(FileSystemResource::new),
        names.stream().map(name -> loader.getResource(ResourceUtils.CLASSPATH_URL_PREFIX + name)));
  }
}
