package dqform.station.mission;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dqform.config.BadInputException;
import dqform.config.KeyFile;
import dqform.config.RobotFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A damaged file is read or refused with a printable message. {@code -Dfuzz.rounds=N} goes on for longer. */
class FileFuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 400);
    private static final Path FROZEN = Path.of("controller/src/test/resources/format-1");
    private static final Pattern VALUE = Pattern.compile("\"[^\"\n]*\"|(?<![\\w.])-?\\d[\\d.]*|true|false");
    private static final Pattern WORD = Pattern.compile("[a-z_]+"), LINE = Pattern.compile(".*\n");
    private static final Pattern GROUP = Pattern.compile("(?<== )(\\[[^\\[\\]]*]|\\{[^{}]*})");
    private static final List<String> ODD = List.of(
            "0",
            "1",
            "2",
            "-1",
            "0.5",
            "1e-320",
            "1e308",
            "9223372036854775807",
            "nan",
            "-inf",
            "true",
            "\"\"",
            "\"é\"",
            "\"\\u0000\"",
            "\"..\"",
            "[]",
            "[[]]",
            "[{}]",
            "{}",
            "{ a = 1 }",
            "1979-05-27",
            "07:32:00");

    private static final String TRACK =
            "0, 0, 0, 0.3, 0, 0, 0, 1\n0.5, 0.1, 0, 0.3, 0, 0, 0.6, 0.8\n2, 1, 1, 0.3, 0, 0, -1, 0\n";
    private static final String MISSION = """
            leader = [{ name = "a", pose = { xyz_m = [0, 0, 1] } }, { name = "b", follow = "box", max_m_s = 1 }]
            control = { law = "paper", settle_mm = 3 }
            arena = { x_m = [-5, 5], y_m = [-5, 5] }
            obstacle = [{ name = "post", xy_m = [3, 3], radius_m = 0.2 }]
            [team]
            kind = "free-flyer"
            count = 5
            prefix = "f"
            graph = "random"
            neighbours = 1
            first_listens_to = { a = 1 }
            [[robot]]
            name = "r"
            listens_to = { b = 1, f2 = 1 }
            start = { xy_m = [1, 1], heading_deg = 90 }
            [[step]]
            name = "one"
            formation = { shape = "knot", radius_m = 1 }
            [[step]]
            seconds = 2
            graph = "complete"
            pulse = { share = 0.1, hz = 1 }
            leaders.a = { rpy_deg = [0, 0, 90] }
            offset.r = { xyz_m = [1, 0, 0] }
            listens_to.r = { a = 1 }
            [simulation]
            rate_hz = 100
            object = { name = "box", track = "track.csv" }
            fault = [{ kind = "drive-jam", robot = "r", step = "one", drive = 5, seconds = 1 }]
            """;

    private interface Reader {
        void read(Path file) throws BadInputException;
    }

    @TempDir
    Path folder;

    private final Random random = new Random(1);

    @Test
    void robotFiles() throws Exception {
        fuzz(Files.readString(FROZEN.resolve("robot.toml")), RobotFile::read);
    }

    @Test
    void keyFiles() throws Exception {
        fuzz(
                Files.readString(FROZEN.resolve("key.toml")),
                file -> assertThat(KeyFile.read(file).secret()).hasSize(32));
    }

    @Test
    void missions() throws Exception {
        Files.writeString(folder.resolve("track.csv"), TRACK);
        for (String sound : List.of(MISSION, Files.readString(Path.of("config/missions/box-carry.toml")))) {
            fuzz(
                    sound,
                    file -> MissionFile.read(file)
                            .steps()
                            .forEach(step -> step.moves().forEach(move -> assertFinite(move.end()))));
        }
    }

    @Test
    void tracks() throws Exception {
        fuzz(TRACK, file -> {
            Track track = Track.read("box", file);
            double[] pose = new double[8];
            for (double timeS : new double[] {0, 0.25, 1, 9}) {
                track.pose(timeS, pose);
                assertFinite(pose);
            }
        });
    }

    private static void assertFinite(double[] pose) {
        assertThat(Arrays.stream(pose).sum()).isFinite();
    }

    private void fuzz(String sound, Reader reader) throws IOException, BadInputException {
        Path file = Files.writeString(folder.resolve("file"), sound);
        reader.read(file);
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            String text = random.nextBoolean() ? damage(sound) : damage(damage(sound));
            byte[] bytes = text.getBytes(UTF_8);
            if (round % 5 == 0 && bytes.length > 0) bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            try {
                reader.read(Files.write(file, bytes));
            } catch (BadInputException e) {
                refused++;
                assertThat(e.getMessage()).startsWith(file + ":").doesNotContainPattern("[\\p{Cc}&&[^\n]]|0a0b0c");
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError(new String(bytes, UTF_8), e);
            }
        }
        assertThat(refused).isBetween(ROUNDS / 4, ROUNDS - ROUNDS / 50);
    }

    /** Replaces a piece with an odd value, with another piece of its kind, or with nothing. */
    private String damage(String text) {
        Pattern kind = List.of(VALUE, VALUE, VALUE, GROUP, WORD, LINE).get(random.nextInt(6));
        List<MatchResult> pieces = kind.matcher(text).results().toList();
        if (pieces.isEmpty()) return text;
        MatchResult piece = pieces.get(random.nextInt(pieces.size()));
        String odd = kind == LINE ? "" : ODD.get(random.nextInt(ODD.size()));
        String other = pieces.get(random.nextInt(pieces.size())).group();
        return text.substring(0, piece.start()) + (random.nextBoolean() ? odd : other) + text.substring(piece.end());
    }
}
