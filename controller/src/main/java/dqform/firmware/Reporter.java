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
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns the loop's numbers into words, for the journal, systemd and the robot's display. It speaks only when something changes,
 * and makes no garbage in between, since a collection would stop the loop too.
 */
final class Reporter {
    /** Logs a problem when it appears or changes, and its end. */
    private static final class Watch {
        private final Supplier<@Nullable String> source;
        private final String mended;
        private String problem = "";

        Watch(Supplier<@Nullable String> source, String mended) {
            this.source = source;
            this.mended = mended;
        }

        boolean hasChanged() {
            final String now = Objects.requireNonNullElse(source.get(), "");
            if (now.equals(problem)) return false;
            problem = now;
            if (now.isEmpty()) {
                Journal.info(mended);
            } else {
                Journal.warning(now);
            }
            return true;
        }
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
    private final Heartbeat heartbeat;
    private final List<Watch> watches = new ArrayList<>();
    private final List<Runnable> tallies = new ArrayList<>();
    private @Nullable Mode mode;
    private Fault cause = Fault.NONE;
    private long faults;
    private String address = "", headline = "Starting.";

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
        heartbeat = new Heartbeat(Heartbeat.systemd(), cycle::count);
        heartbeat.show(headline);
        watches.add(new Watch(linkKeeper::problem, linkKeeper.announcement()));
        watches.add(new Watch(drives::problem, "The drives are on the bus."));
        watches.add(new Watch(log::problem, "Recording again."));
        if (board != null) watches.add(new Watch(board::problem, "The display and battery board answers."));
        tallies.add(tally(drives::lostFrames, "EtherCAT frames that were lost or late"));
        tallies.add(tally(log::dropped, "Cycles that were not recorded"));
        tallies.add(tally(cycle::viconMalformed, "Malformed Vicon datagrams, dropped"));
        tallies.add(tally(cycle::viconForeign, "Vicon datagrams that were not from vicon.source, dropped"));
        for (Drop drop : Drop.values()) {
            tallies.add(tally(() -> cycle.link.dropped(drop), "Some team packets " + drop.meaning + ". Dropped"));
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
            // The last text stays on the display, so it has to fit on one page.
            final String state = cause == Fault.SHUTTING_DOWN
                    ? "firmware ended"
                    : Section.word(status.mode) + " " + Reasons.brief(status);
            board.show(name + " " + address, state);
        }
        boolean news = changed || status.faults != faults;
        faults = status.faults;
        // As the JVM ends, the serial library closes its port, which is no news.
        for (int i = 0; i < watches.size() && cause != Fault.SHUTTING_DOWN; i++) {
            news |= watches.get(i).hasChanged();
        }
        for (int i = 0; i < tallies.size(); i++) {
            tallies.get(i).run();
        }
        if (news && heartbeat.isHeard()) heartbeat.show(summary());
        heartbeat.beat();
    }

    /** All that is wrong at once, where the journal and the display give only the gravest fault. */
    private String summary() {
        final StringBuilder text = new StringBuilder(name).append(": ").append(headline);
        for (long rest = faults & ~cause.bit(); rest != 0; rest &= rest - 1) {
            text.append(" Also: ")
                    .append(Section.word(Fault.first(rest)).replace('-', ' '))
                    .append('.');
        }
        for (Watch watch : watches) {
            if (!watch.problem.isEmpty()) text.append(' ').append(watch.problem);
        }
        return text.toString();
    }

    private void announce() {
        mode = status.mode;
        cause = status.cause;
        final String fit = mode == Mode.IDLE ? ", waiting to be armed." : ".";
        headline = Section.word(mode) + (cause == Fault.NONE ? fit : ". " + Reasons.full(status));
        final String text = "Now " + headline;
        if (cause == Fault.NONE || cause == Fault.SHUTTING_DOWN || cause.action == Action.WAIT) {
            Journal.info(text);
        } else if (mode == Mode.LATCHED) {
            Journal.error(text);
        } else {
            Journal.warning(text);
        }
    }
}
