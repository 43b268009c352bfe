/** A weighted graph with shortest paths. */
final class Graph<V extends Comparable<V>> {
    private static final long UNREACHED = Long.MAX_VALUE / 2;
    private final Map<V, List<Edge<V>>> edges = new HashMap<>();

    record Edge<V>(V target, long weight) {}

    public void connect(V from, V to, long weight) {
        if (weight < 0 || from == null || to == null) {
            throw new IllegalArgumentException("bad edge from " + from + " to " + to);
        }
        edges.computeIfAbsent(from, key -> new ArrayList<>()).add(new Edge<>(to, weight));
    }

    public Map<V, Long> distances(V start) {
        Map<V, Long> best = new TreeMap<>();
        PriorityQueue<Edge<V>> queue = new PriorityQueue<>(Comparator.comparingLong(Edge::weight));
        queue.add(new Edge<>(start, 0L));
        while (!queue.isEmpty()) {
            Edge<V> next = queue.poll();
            // A shorter path may have been found since this one was queued.
            if (best.getOrDefault(next.target(), UNREACHED) <= next.weight()) continue;
            best.put(next.target(), next.weight());
            for (Edge<V> edge : edges.getOrDefault(next.target(), List.of())) {
                queue.add(new Edge<>(edge.target(), next.weight() + edge.weight()));
            }
        }
        return best;
    }

    @Override
    public int hashCode() {
        int[] degrees = edges.values().stream().mapToInt(List::size).sorted().toArray();
        long hash = 17;
        for (int i = 0; i < degrees.length; i++) {
            hash = hash * 31 + (degrees[i] > 0 ? degrees[i] << 1 : -1);
        }
        return (int) (hash ^ hash >>> 32);
    }
}

