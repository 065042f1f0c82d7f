package dqform.station.cli;

import dqform.config.BadInputException;
import dqform.config.Section;
import dqform.control.Mode;
import dqform.control.Reasons;
import dqform.control.Request;
import dqform.control.Status;
import dqform.station.conduct.Errand;
import dqform.station.conduct.Radio;
import dqform.station.conduct.Roster;
import java.io.IOException;
import java.security.SecureRandom;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A request to the team or to some robots. It is repeated until each has answered, and then its effect is awaited. */
abstract class RequestCommand implements Callable<Integer> {
    /** A robot is asked as soon as it is heard, but the team is listened for this long, so that none is missed. */
    private static final double LISTEN_S = 0.6;

    private static final double ANSWER_S = 3;

    @Command(name = "stop", description = "Stops robots, until `resume`.")
    static final class Stop extends RequestCommand {
        Stop() {
            super(Request.Kind.STOP, "stopped", 0);
        }

        @Override
        boolean isDone(Status status) {
            return status.mode == Mode.LATCHED;
        }
    }

    @Command(name = "resume", description = "Lets latched robots go on.")
    static final class Resume extends RequestCommand {
        Resume() {
            super(Request.Kind.RESUME, "resumed", 0);
        }

        @Override
        boolean isDone(Status status) {
            return status.mode != Mode.LATCHED;
        }
    }

    @Command(name = "home", description = "Zeroes the arms' encoders. First fold each arm onto its stops by hand.")
    static final class Home extends RequestCommand {
        Home() {
            super(Request.Kind.HOME, "homed", 5);
        }

        @Override
        boolean isDone(Status status) {
            return status.homed;
        }
    }

    @Command(
            name = "park",
            description = "Folds the arms, ready for switching off. They must hold nothing, and have room.")
    static final class Park extends RequestCommand {
        Park() {
            super(Request.Kind.PARK, "parked", 60);
        }

        @Override
        boolean isDone(Status status) {
            return status.parked;
        }
    }

    private record Outcome(String name, boolean done, String text) {}

    @Parameters(
            paramLabel = "ROBOT",
            description = "Their names (default: every robot that is heard, or is in the running mission).")
    private List<String> named = new ArrayList<>();

    @Mixin
    private final Link link = new Link();

    @Mixin
    private final Output output = new Output();

    private final Request.Kind kind;
    private final String doneText;
    private final double effectS;

    RequestCommand(Request.Kind kind, String doneText, double effectS) {
        this.kind = kind;
        this.doneText = doneText;
        this.effectS = effectS;
    }

    abstract boolean isDone(Status status);

    static String robotName(String given) throws BadInputException {
        final String name = Normalizer.normalize(given, Normalizer.Form.NFC);
        if (!Section.isName(name)) throw new BadInputException("A robot's name " + Section.NAME_RULE);
        return name;
    }

    @Override
    public Integer call() throws BadInputException, IOException {
        for (int i = 0; i < named.size(); i++) {
            named.set(i, robotName(named.get(i)));
        }
        try (Radio radio = link.open()) {
            final Roster roster = radio.roster;
            final Errand errand = new Errand(roster, kind, new SecureRandom().nextLong() | 1);
            Link.until(
                    radio,
                    ANSWER_S,
                    () -> errand.repeat(wanted(roster), radio::send)
                            && (!named.isEmpty()
                                    || (radio.nowS() > LISTEN_S
                                            && !roster.names().isEmpty())));
            Link.until(
                    radio,
                    effectS,
                    () -> errand.answers.entrySet().stream()
                            .filter(answer -> answer.getValue() == Request.Answer.ACCEPTED)
                            .map(answer -> status(roster, answer.getKey()))
                            .allMatch(status ->
                                    isDone(status) || (kind == Request.Kind.PARK && status.mode != Mode.PARKING)));

            final List<Outcome> outcomes = wanted(roster).stream()
                    .map(name -> outcome(name, errand, roster))
                    .toList();
            outcomes.forEach(outcome -> output.say(outcome.name() + ": " + outcome.text()));
            final boolean done = !outcomes.isEmpty() && outcomes.stream().allMatch(Outcome::done);
            if (outcomes.isEmpty()) output.warn("No robot is heard. Check that their firmware runs, and --interface.");
            final List<String> oddities = roster.oddities(wanted(roster), radio.nowS());
            if (!done || named.isEmpty()) oddities.forEach(output::warn);
            // A robot's twin has not been told.
            return output.finish(
                    outcomes, done && roster.members().stream().noneMatch(member -> member.hasTwin(radio.nowS())));
        }
    }

    private Collection<String> wanted(Roster roster) {
        return named.isEmpty() ? roster.names() : named;
    }

    private static Status status(Roster roster, String name) {
        return Objects.requireNonNull(roster.member(name)).status;
    }

    private Outcome outcome(String name, Errand errand, Roster roster) {
        final Request.Answer answer = errand.answers.get(name);
        if (answer == null) return new Outcome(name, false, "DID NOT ANSWER");
        final Status status = status(roster, name);
        if (answer == Request.Answer.IN_MISSION) {
            return new Outcome(name, false, "refused: it is in a mission. End that first.");
        }
        if (answer == Request.Answer.ALREADY_HOMED) {
            return new Outcome(name, true, "was homed already. To home it afresh, switch its arm off and on.");
        }
        final boolean done = answer == Request.Answer.ACCEPTED && isDone(status);
        return new Outcome(name, done, done ? doneText : "not " + doneText + ". " + Reasons.full(status));
    }
}
