package dqform.config;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Everything that is wrong with one file, so that it can all be mended at once. */
final class Problems {
    private static final int MAX_SHOWN = 50, MAX_LENGTH = 400;

    private record Problem(int line, String text) {}

    private final String source;
    private final List<Problem> found = new ArrayList<>();

    Problems(String source) {
        this.source = source;
    }

    void add(int line, String text) {
        found.add(new Problem(line, text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "…" : text));
    }

    boolean isEmpty() {
        return found.isEmpty();
    }

    void throwIfAny() throws BadInputException {
        if (isEmpty()) return;
        final String shown = found.stream()
                .sorted(Comparator.comparingInt(Problem::line))
                .distinct()
                .limit(MAX_SHOWN)
                .map(problem -> source + ":" + problem.line() + ": " + TextFile.printable(problem.text()))
                .collect(Collectors.joining("\n"));
        final int more = found.size() - MAX_SHOWN;
        throw new BadInputException(more > 0 ? shown + "\nand " + more + " more" : shown);
    }

    /** A sentence that offers the nearest of the known words, or lists a few. */
    static String suggestion(String wrong, Collection<String> known) {
        final String word = wrong.substring(0, Math.min(wrong.length(), 64)).toLowerCase(Locale.ROOT);
        return known.stream()
                .filter(candidate -> distance(word, candidate) <= Math.max(2, candidate.length() / 3)
                        || stem(candidate).equals(stem(word)))
                .min(Comparator.comparingInt(candidate -> distance(word, candidate)))
                .map(candidate -> "Did you mean \"" + candidate + "\"?")
                .orElseGet(() -> known.stream().limit(16).collect(Collectors.joining(", ", "Known here: ", "")));
    }

    /** A key without its unit. */
    private static String stem(String key) {
        final int unit = key.lastIndexOf('_');
        return unit > 0 ? key.substring(0, unit) : key;
    }

    /** Levenshtein's. */
    private static int distance(String a, String b) {
        final int[] row = new int[b.length() + 1];
        for (int j = 0; j < row.length; j++) {
            row[j] = j;
        }
        for (int i = 0; i < a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j < row.length; j++) {
                final int replaced = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[b.length()];
    }
}
