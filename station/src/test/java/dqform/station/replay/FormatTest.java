package dqform.station.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dqform.recording.Recording;
import dqform.station.report.Report;
import dqform.station.report.Verdict;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A recording that a lab keeps must go on opening. This one is the first 300 kB of a simulated pre-grasp, in format 1.
 * A failure here calls for a new format number and a reader for the old one, never for a new file.
 */
class FormatTest {
    @Test
    void aRecordingOfFormatOneOpensReplaysAndDraws(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("left.mcap"), page = folder.resolve("report.html");
        try (InputStream kept = new GZIPInputStream(FormatTest.class.getResourceAsStream("format-1.mcap.gz"))) {
            Files.copy(kept, file);
        }
        try (Recording recording = Recording.open(file)) {
            assertThat(recording.metadata()).containsEntry("recording_format", "1");
        }

        assertThat(Replay.of(file).cycles()).isPositive();

        Retrospect retrospect = new Retrospect();
        retrospect.add(file);
        Report.write(retrospect.trace("kept"), new Verdict(Verdict.Outcome.NONE, "", "", List.of(), List.of()), page);

        assertThat(retrospect.seconds()).isGreaterThan(0.2);
        assertThat(page).content(UTF_8).contains("\"left\"", "\"box\"");
    }
}
