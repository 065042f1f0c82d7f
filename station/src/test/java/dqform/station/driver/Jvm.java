package dqform.station.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs part of a test in another process. */
final class Jvm {
    private Jvm() {}

    /** Runs a class's main method behind a wrapping command, with the folder as its argument. Returns its output. */
    static List<String> run(List<String> wrapper, Class<?> main, Path folder) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(wrapper);
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                // C2 would hide allocations by escape analysis, and add some of its own when it compiles a JDK method.
                "-XX:TieredStopAtLevel=1",
                "-Djna.library.path=" + System.getProperty("jna.library.path"),
                "-cp",
                System.getProperty("java.class.path"),
                main.getName(),
                folder.toString()));
        return output(command, folder);
    }

    static List<String> output(List<String> command, Path folder) throws IOException, InterruptedException {
        Path output = folder.resolve("output"), errors = folder.resolve("errors");
        Process process = new ProcessBuilder(command)
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile())
                .start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("ends").isTrue();
            assertThat(process.exitValue()).as(Files.readString(errors)).isZero();
            return Files.readAllLines(output);
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }
}
