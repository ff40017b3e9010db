function spectrum = windowedSpectrum(series, timeStep, frequencies, varargin)
    % WINDOWEDSPECTRUM The integral of x(t) exp(+i omega t) dt at any frequencies, in Hz.
    %   spectrum = motjvie.windowedSpectrum(series, timeStep, frequencies) takes a vector or channels x samples, with
    %   the first sample at t = 0, and returns complex channels x numel(frequencies). A cosine window closes the last
    %   share Taper of the samples; that option is 0.2 by default.
    %
    %   See also motjvie.Fit.
    motjvie.internal.given(nargin, 'series', 'timeStep', 'frequencies');
    option = motjvie.internal.options(varargin, 'Taper', 0.2);
    [pairs, channels] = motjvie.internal.call('windowed_spectrum', series, timeStep, frequencies, option.Taper);
    spectrum = motjvie.internal.fromPairs(pairs, [channels, numel(frequencies)]);
end
