package dqform.station.cli;

import dqform.config.BadInputException;
import dqform.config.KeyFile;
import dqform.config.Section;
import dqform.team.TeamKey;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "key", description = "Makes a team's key. Copy the file to every robot of the team.")
final class KeyCommand implements Callable<Integer> {
    @Parameters(arity = "0..1", paramLabel = "FILE", description = "It must not exist yet (default: ${DEFAULT-VALUE}).")
    private Path file = Path.of("team.key");

    @Option(
            names = "--team",
            paramLabel = "NAME",
            description = "Tells teams on one network apart (default: a random name).")
    private @Nullable String team;

    @Mixin
    private final Output output = new Output();

    @Override
    public Integer call() throws BadInputException {
        final String name = team != null
                ? team
                : "team-"
                        + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt());
        if (!Section.isName(name)) throw new BadInputException("--team " + Section.NAME_RULE);
        KeyFile.write(TeamKey.generate(name), file);
        output.say("Wrote the key of team \"" + name + "\" to " + file
                + ". Copy it to /etc/dqform/team.key on each robot.");
        return output.finish(new TreeMap<>(Map.of("team", name, "file", file.toString())), true);
    }
}
