package dqform.recording;

import dqform.tape.Tape;
import dqform.tape.Taped;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Every kind of field, ordered so that each needs padding, with values that follow from one number. */
final class Sample implements Taped {
    enum Colour {
        RED,
        GREEN,
        DEEP_BLUE
    }

    private static final Colour[] COLOURS = Colour.values();

    boolean odd;
    long big;
    Colour colour = Colour.RED;
    int number;
    final double[] some = new double[4];
    int someCount;
    final byte[] raw = new byte[7];
    int rawCount;
    double real;
    final double[] fixed;

    Sample(int fixedLength) {
        fixed = new double[fixedLength];
    }

    Sample set(int n) {
        odd = n % 2 == 1;
        big = Long.MIN_VALUE + n;
        colour = COLOURS[n % 3];
        number = -n;
        someCount = n % 5;
        for (int i = 0; i < some.length; i++) some[i] = i < someCount ? n + i / 4.0 : 0;
        rawCount = n % 8;
        for (int i = 0; i < raw.length; i++) raw[i] = (byte) (i < rawCount ? 250 + i : 0);
        real = n / 3.0;
        for (int i = 0; i < fixed.length; i++) fixed[i] = n * 0.5 - i;
        return this;
    }

    @Override
    public void tape(Tape tape) {
        odd = tape.field("odd", odd);
        big = tape.field("big", big);
        colour = tape.field("colour", colour, COLOURS);
        number = tape.field("number", number);
        someCount = tape.field("some", some, someCount);
        rawCount = tape.field("raw", raw, rawCount);
        real = tape.field("real", real);
        tape.field("fixed", fixed);
    }

    static List<Recording.Group> groupsIn(Path file) throws IOException {
        List<Recording.Group> groups = new ArrayList<>();
        try (Recording recording = Recording.open(file)) {
            for (Recording.Group group; (group = recording.next()) != null; ) groups.add(group);
        }
        return groups;
    }
}
