package dqform.station.replay;

import dqform.algebra.Dq;
import dqform.algebra.Poses;
import dqform.config.BadInputException;
import dqform.control.Orders;
import dqform.station.judge.FaultLog;
import dqform.station.judge.Ideal;
import dqform.station.judge.Portrait;
import dqform.station.mission.Graph;
import dqform.station.report.Agent;
import dqform.station.report.Sample;
import dqform.station.report.Trace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** Puts robots' recordings side by side, as the trace that a simulation would have left. */
public final class Retrospect {
    private final Map<String, Memoir> memoirs = new TreeMap<>();
    private final Map<String, FaultLog> faults = new TreeMap<>();
    private final Map<String, NavigableMap<Double, Memoir.Led>> leaders = new TreeMap<>();
    private final List<String> names = new ArrayList<>();
    private Orders surroundings = new Orders(0);
    private double maxGripErrorMm, seconds;

    /** Give each robot's files in the order that they were written. */
    public void add(Path file) throws BadInputException, IOException {
        try (Playback playback = new Playback(file)) {
            final FaultLog log = faults.computeIfAbsent(playback.name, FaultLog::new);
            memoirs.computeIfAbsent(playback.name, name -> new Memoir(playback.mind.robot.model()))
                    .read(playback, log, leaders);
            if (playback.mind.inputs.orders.message.run != 0) surroundings = playback.mind.inputs.orders.message;
        }
    }

    public double maxGripErrorMm() {
        return maxGripErrorMm;
    }

    public double seconds() {
        return seconds;
    }

    public Trace trace(String title) throws BadInputException {
        final NavigableSet<Double> times = new TreeSet<>();
        memoirs.values().forEach(memoir -> times.addAll(memoir.moments.keySet()));
        if (times.isEmpty()) {
            throw new BadInputException(
                    "There is nothing to draw: no robot was homed and seen by Vicon in these recordings");
        }
        final List<Agent> agents = new ArrayList<>();
        memoirs.forEach((name, memoir) -> agents.add(Portrait.manipulator(name, memoir.model)));
        leaders.keySet().forEach(name -> agents.add(Agent.leader(name)));
        agents.forEach(agent -> names.add(agent.name()));
        final Trace trace = new Trace(title, agents);
        drawSurroundings(trace);
        final double originS = times.first();
        faults.values().forEach(log -> log.draw(trace, originS));
        seconds = times.last() - originS;

        final Ideal ideal = new Ideal(memoirs.size(), agents.size());
        Team last = new Team(originS);
        for (double timeS : times) {
            final Team now = new Team(timeS);
            if (now.step > 0 && now.step != last.step) trace.step("step " + now.step, timeS - originS);
            if (now.step == 0) {
                ideal.forget();
            } else if (now.step != last.step
                    || !Arrays.equals(now.reference, last.reference)
                    || Double.isNaN(ideal.y(0)[0])) {
                ideal.restart(now.y);
            } else if (now.running) {
                ideal.advance(now.rows::get, now.y, timeS - last.timeS);
            }
            if (now.gripErrorMm > maxGripErrorMm) maxGripErrorMm = now.gripErrorMm;
            trace.errors(timeS - originS, now.positionMm, now.rotationDeg, now.gripErrorMm);
            if (trace.wants(timeS - originS) || timeS == times.last()) trace.add(now.sample(originS, ideal));
            last = now;
        }
        return trace;
    }

    private void drawSurroundings(Trace trace) {
        final double[] at = surroundings.obstacles, arena = surroundings.arena;
        for (int i = 0; i < surroundings.obstacleNumbers; i += Orders.OBSTACLE_SIZE) {
            final String name = Memoir.name(surroundings, surroundings.peers + i / Orders.OBSTACLE_SIZE);
            trace.obstacle(name, at[i], at[i + 1], at[i + 2], at[i + 3], at[i + 4]);
        }
        if (surroundings.arenaNumbers > 0) trace.arena(arena[0], arena[1], arena[2], arena[3]);
    }

    /** A pose between two entries. Robots do not publish at the same moments, and 20 ms is 2 mm. */
    private static <T> double[] poseAt(
            NavigableMap<Double, T> entries, Map.Entry<Double, T> before, Function<T, double[]> pose, double timeS) {
        final Map.Entry<Double, T> after = entries.higherEntry(before.getKey());
        final double[] velocity = new double[6], out = new double[8];
        if (after != null) {
            Poses.velocityBetween(
                    pose.apply(before.getValue()),
                    pose.apply(after.getValue()),
                    after.getKey() - before.getKey(),
                    velocity);
        }
        Poses.advance(pose.apply(before.getValue()), velocity, timeS - before.getKey(), out);
        return out;
    }

    /** The whole team at one time. Its errors are taken from the only leader, or else from the first robot's centre. */
    private final class Team {
        final double timeS;
        final double[][] y = new double[names.size()][6];
        final List<Graph.Row> rows = new ArrayList<>();
        final List<Function<double[], Sample.State>> states = new ArrayList<>();
        double[] reference = new double[4];
        int step = Integer.MAX_VALUE;
        boolean running = true;
        double positionMm = Double.NaN, rotationDeg = Double.NaN, gripErrorMm = Double.NaN;
        private final List<double[]> tools = new ArrayList<>(),
                offsets = new ArrayList<>(),
                centres = new ArrayList<>();
        private boolean gripping = true;

        Team(double timeS) {
            this.timeS = timeS;
            Arrays.stream(y).forEach(output -> Arrays.fill(output, Double.NaN));
            memoirs.values().forEach(this::addRobot);
            leaders.values().forEach(this::addLeader);
            if (step == 0) return;
            final double[] centre = new double[8], wanted = new double[8];
            Dq.conj(offsets.get(0), centre);
            Dq.mul(tools.get(0), centre, centre);
            positionMm = rotationDeg = 0;
            for (int robot = 0; robot < tools.size(); robot++) {
                Dq.mul(centres.size() == 1 ? centres.get(0) : centre, offsets.get(robot), wanted);
                positionMm = Math.max(positionMm, 1e3 * Poses.distanceM(wanted, tools.get(robot)));
                rotationDeg = Math.max(rotationDeg, Math.toDegrees(Poses.angleRad(wanted, tools.get(robot))));
            }
            if (gripping) {
                gripErrorMm =
                        1e3 * Portrait.gripErrorM(tools.toArray(double[][]::new), offsets.toArray(double[][]::new));
            }
        }

        private void addRobot(Memoir memoir) {
            final Map.Entry<Double, Memoir.Moment> entry = Memoir.at(memoir.moments, timeS);
            if (entry == null) {
                step = 0;
                states.add(ideal -> Sample.State.unknown());
                return;
            }
            final Memoir.Moment moment = entry.getValue();
            y[states.size()] = moment.y();
            states.add(ideal -> Portrait.of(memoir.model, moment.actual(), moment.y(), ideal));
            tools.add(poseAt(memoir.moments, entry, it -> it.actual().worldFromTool(), timeS));
            offsets.add(poseAt(memoir.moments, entry, Memoir.Moment::offset, timeS));
            final List<String> heard =
                    moment.weights().keySet().stream().filter(names::contains).toList();
            rows.add(new Graph.Row(
                    heard.stream().mapToInt(names::indexOf).toArray(),
                    heard.stream()
                            .mapToDouble(name -> moment.weights().getOrDefault(name, 0.0))
                            .toArray()));
            reference = moment.reference();
            step = Math.min(step, moment.step());
            running &= moment.running();
            gripping &= moment.gripping();
        }

        private void addLeader(NavigableMap<Double, Memoir.Led> leader) {
            final Map.Entry<Double, Memoir.Led> entry = Memoir.at(leader, timeS);
            if (entry != null) {
                y[states.size()] = entry.getValue().y();
                centres.add(poseAt(leader, entry, Memoir.Led::centre, timeS));
            }
            states.add(ideal -> entry == null
                    ? Sample.State.unknown()
                    : Portrait.of(entry.getValue().centre(), entry.getValue().y(), ideal));
        }

        Sample sample(double originS, Ideal ideal) {
            final List<Sample.State> drawn = new ArrayList<>();
            states.forEach(state -> drawn.add(state.apply(ideal.y(drawn.size()))));
            return new Sample(timeS - originS, positionMm, rotationDeg, gripErrorMm, drawn);
        }
    }
}
