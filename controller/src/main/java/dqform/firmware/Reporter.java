package dqform.firmware;

import dqform.config.RobotFile;
import dqform.config.Section;
import dqform.control.Mode;
import dqform.control.Reasons;
import dqform.control.Status;
import dqform.display.Board;
import dqform.safety.Action;
import dqform.safety.Fault;
import dqform.team.Drop;
import dqform.team.Health;
import dqform.team.Packet;
import dqform.team.TeamKey;
import dqform.team.TeamSocket;
import dqform.youbot.YouBot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns the loop's numbers into words, for the journal and the robot's display. It speaks only when something changes,
 * and makes no garbage in between, since a collection would stop the loop too.
 */
final class Reporter {
    /** Logs a problem when it appears or changes, and its end. */
    private static Runnable watch(Supplier<@Nullable String> problem, String mended) {
        final String[] last = {""};
        return () -> {
            final String given = problem.get(), now = given == null ? "" : given;
            if (now.equals(last[0])) return;
            last[0] = now;
            if (now.isEmpty()) {
                Journal.info(mended);
            } else {
                Journal.warning(now);
            }
        };
    }

    /** Logs a count when it first rises, and again each time that it has grown tenfold. */
    private static Runnable tally(LongSupplier count, String what) {
        final long[] next = {1};
        return () -> {
            final long now = count.getAsLong();
            if (now < next[0]) return;
            next[0] = 10 * now;
            Journal.warning(what + ": " + now + " so far.");
        };
    }

    private final String name;
    private final Snapshot snapshot;
    private final Packet packet;
    private final Status status = new Status();
    private final Health health = new Health();
    private final LinkKeeper linkKeeper;
    private final @Nullable Board board;
    private final List<Runnable> watches = new ArrayList<>();
    private @Nullable Mode mode;
    private Fault cause = Fault.NONE;
    private String address = "";

    Reporter(
            RobotFile robot,
            TeamKey key,
            Cycle cycle,
            TeamSocket team,
            YouBot drives,
            @Nullable Board board,
            FlightLog log) {
        name = robot.name();
        snapshot = cycle.snapshot;
        packet = new Packet(key);
        linkKeeper = new LinkKeeper(team, robot.team());
        this.board = board;
        watches.add(watch(drives::problem, "The drives are on the bus."));
        watches.add(watch(log::problem, "Recording again."));
        if (board != null) watches.add(watch(board::problem, "The display and battery board answers."));
        watches.add(tally(drives::lostFrames, "EtherCAT frames that were lost or late"));
        watches.add(tally(log::dropped, "Cycles that were not recorded"));
        watches.add(tally(cycle::viconMalformed, "Malformed Vicon datagrams, dropped"));
        watches.add(tally(cycle::viconForeign, "Vicon datagrams that were not from vicon.source, dropped"));
        for (Drop drop : Drop.values()) {
            watches.add(tally(() -> cycle.link.dropped(drop), "Some team packets " + drop.meaning + ". Dropped"));
        }
    }

    void report() {
        final int length = snapshot.take(packet.bytes);
        final boolean changed = length > 0
                && packet.open(length) == null
                && packet.read(status, health)
                && (status.mode != mode || status.cause != cause);
        if (changed) announce();
        linkKeeper.keep(status);
        if (board != null && (changed || !address.equals(linkKeeper.address()))) {
            address = linkKeeper.address();
            board.show(name + " " + address, Section.word(status.mode) + " " + Reasons.brief(status));
        }
        for (int i = 0; i < watches.size(); i++) {
            watches.get(i).run();
        }
    }

    private void announce() {
        mode = status.mode;
        cause = status.cause;
        final String fit = mode == Mode.IDLE ? ", waiting to be armed." : ".";
        final String text = "Now " + Section.word(mode) + (cause == Fault.NONE ? fit : ". " + Reasons.full(status));
        if (cause == Fault.NONE || cause == Fault.SHUTTING_DOWN || cause.action == Action.WAIT) {
            Journal.info(text);
        } else if (mode == Mode.LATCHED) {
            Journal.error(text);
        } else {
            Journal.warning(text);
        }
    }
}
