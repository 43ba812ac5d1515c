package vtkcell

// Padding names the third component of an array that is written for a 2D vector. It is zero, and is dropped on reading.
const Padding = "padding"
