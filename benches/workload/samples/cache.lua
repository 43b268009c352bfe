-- A cache that forgets the entry used longest ago.
do
  local Cache = { hits = 0, misses = 0 }
  Cache.__index = Cache

  function Cache.new(capacity)
    assert(type(capacity) == "number" and capacity > 0, "capacity must be positive")
    return setmetatable({ capacity = capacity, size = 0, clock = 0, entries = {} }, Cache)
  end

  function Cache:evict()
    local oldest_key, oldest = nil, math.huge
    for key, entry in pairs(self.entries) do
      if entry.used < oldest then
        oldest_key, oldest = key, entry.used
      end
    end
    self.entries[oldest_key] = nil
    self.size = self.size - 1
  end

  function Cache:get(key, compute, ...)
    self.clock = self.clock + 1
    local entry = self.entries[key]
    if entry ~= nil then
      self.hits = self.hits + 1
    elseif not compute then
      return nil, "no entry for " .. tostring(key)
    else
      while self.size >= self.capacity do self:evict() end
      entry = { value = compute(key, ...) }
      self.entries[key], self.size, self.misses = entry, self.size + 1, self.misses + 1
    end
    entry.used = self.clock
    return entry.value
  end

  local squares = Cache.new(2 ^ 4)
  for i = 1, 100 do
    squares:get(i * 7 % 20, function(n) return n * n end)
  end
  print(("%.1f%% hits"):format(100 * squares.hits / (squares.hits + squares.misses)))
end
