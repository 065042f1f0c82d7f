package dqform.station.replay;

import dqform.algebra.Dq;
import dqform.algebra.Poses;
import dqform.station.judge.Ideal;
import dqform.station.judge.Portrait;
import dqform.station.mission.Graph;
import dqform.station.report.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Function;

/** The whole team at one time. Its errors are taken from the only leader, or else from the first robot's centre. */
final class Tableau {
    final double timeS;
    final double[][] y;
    final List<Graph.Row> rows = new ArrayList<>();
    private final List<Function<double[], Sample.State>> states = new ArrayList<>();
    double[] reference = new double[4];
    int step = Integer.MAX_VALUE;
    boolean running = true;
    double positionMm = Double.NaN, rotationDeg = Double.NaN, gripErrorMm = Double.NaN;
    private final List<double[]> tools = new ArrayList<>(), offsets = new ArrayList<>(), centres = new ArrayList<>();
    private final List<String> names;
    private boolean gripping = true;

    /** The names are the robots', then the leaders'. */
    Tableau(
            double timeS,
            List<String> names,
            Collection<Memoir> robots,
            Collection<NavigableMap<Double, Memoir.Led>> leaders) {
        this.names = names;
        y = new double[names.size()][6];
        this.timeS = timeS;
        Arrays.stream(y).forEach(output -> Arrays.fill(output, Double.NaN));
        robots.forEach(this::addRobot);
        leaders.forEach(this::addLeader);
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
            gripErrorMm = 1e3 * Portrait.gripErrorM(tools.toArray(double[][]::new), offsets.toArray(double[][]::new));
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

    Sample sample(double originS, Ideal ideal) {
        final List<Sample.State> drawn = new ArrayList<>();
        states.forEach(state -> drawn.add(state.apply(ideal.y(drawn.size()))));
        return new Sample(timeS - originS, positionMm, rotationDeg, gripErrorMm, drawn);
    }
}
