function build(varargin)
    % BUILD Compile the package's MEX file.
    %   motjvie.build finds the headers and the shared library of the checkout (after `cargo build --release`) or of
    %   the installed prefix that holds this package. It works from any folder. If the package was already in use,
    %   restart MATLAB or Octave afterwards.
    %
    %   motjvie.build(Name, Value, ...) takes these options:
    %     IncludeDir   the folder of motjvie.h
    %     LibraryDir   the folder of the shared library
    %     OutputDir    a folder that gets a complete, built copy of +motjvie; by default it is built in place
    %     RuntimePath  where the MEX file looks for the library when it is loaded; by default LibraryDir. It may begin
    %                  with $ORIGIN, the MEX file's folder, which is +motjvie. Windows looks in PATH instead.
    option = motjvie.internal.options(varargin, 'IncludeDir', '', 'LibraryDir', '', 'OutputDir', '', 'RuntimePath', '');
    for name = fieldnames(option)'
        if ~motjvie.internal.isText(option.(name{1}))
            motjvie.internal.refuse('%s must be a row of text', name{1});
        end
        option.(name{1}) = char(option.(name{1}));
    end

    % The package lies in CHECKOUT/bindings/matlab or in PREFIX/share/motjvie/matlab.
    package = absolute(fileparts(mfilename('fullpath')));
    checkout = fileparts(fileparts(fileparts(package)));
    if isfile(fullfile(checkout, 'Cargo.toml'))
        includeDirs = {fullfile(checkout, 'include')};
        libraryDirs = {fullfile(checkout, 'target', 'release')};
    else
        includeDirs = {fullfile(fileparts(checkout), 'include')};
        libraryDirs = fullfile(fileparts(checkout), {'lib', 'lib64'});
    end
    includeDir = locate({'motjvie.h'}, includeDirs, option, 'IncludeDir', 'install motjvie');
    [libraryDir, library] = locate({'libmotjvie.so', 'libmotjvie.dylib', 'libmotjvie.dll.a', 'motjvie.dll.lib'}, ...
                                   libraryDirs, option, 'LibraryDir', 'run `cargo build --release`');
    if isempty(option.RuntimePath)
        option.RuntimePath = libraryDir;
    end

    % Compiling elsewhere keeps a working MEX file through a failure, and odd folder names from Octave's shell.
    scratch = tempname();
    cleanup = onCleanup(@() removeFolder(scratch));
    copyFolder(fullfile(package, 'src'), scratch);
    built = motjvie.internal.compileGateway(scratch, includeDir, libraryDir, library, option.RuntimePath);

    target = package;
    if ~isempty(option.OutputDir)
        target = fullfile(absolute(option.OutputDir), '+motjvie');
        if strncmp(target, [package filesep()], numel(package) + 1)
            motjvie.internal.refuse('OutputDir lies inside the package; choose a folder outside %s', package);
        end
        copyFolder(package, target);
    end
    copyFile(built, fullfile(target, ['gateway.' mexext()]));
    rehash();
end

function [folder, file] = locate(files, folders, option, name, remedy)
    if ~isempty(option.(name))
        folders = {absolute(option.(name))};
    end
    for i = 1:numel(folders)
        found = files(cellfun(@(file) isfile(fullfile(folders{i}, file)), files));
        if ~isempty(found)
            [folder, file] = deal(folders{i}, found{1});
            return
        end
    end
    error('motjvie:build', 'there is no %s in %s; %s, or give ''%s''', ...
          strjoin(files, ' or '), strjoin(folders, ' or '), remedy, name);
end

function folder = absolute(folder)
    if isempty(regexp(folder, '^([/\\~]|[A-Za-z]:)', 'once'))
        folder = fullfile(pwd(), folder);
    elseif ~isempty(regexp(folder, '^~(/|$)', 'once'))
        folder = [getenv('HOME') folder(2:end)];
    end
end

function copyFolder(from, to)
    if ~isfolder(to)
        [made, message] = mkdir(to);
        if ~made
            error('motjvie:build', 'cannot create %s: %s', to, message);
        end
    end
    for entry = dir(from)'
        if entry.name(1) == '.'
            continue
        elseif entry.isdir
            copyFolder(fullfile(from, entry.name), fullfile(to, entry.name));
        else
            copyFile(fullfile(from, entry.name), fullfile(to, entry.name));
        end
    end
end

function copyFile(from, to)
    % Octave's copyfile lets a shell expand the names. Removing first spares any process that has the old file loaded.
    source = openFile(from, 'r');
    bytes = fread(source, Inf, '*uint8');
    fclose(source);
    if isfile(to)
        delete(to);
    end
    target = openFile(to, 'w');
    written = fwrite(target, bytes);
    if fclose(target) ~= 0 || written ~= numel(bytes)
        error('motjvie:build', 'cannot write all of %s; is the disk full?', to);
    end
end

function file = openFile(name, mode)
    [file, message] = fopen(name, mode);
    if file < 0
        error('motjvie:build', 'cannot open %s: %s; to build elsewhere, give ''OutputDir''', name, message);
    end
end

function removeFolder(folder)
    if isfolder(folder)
        delete(fullfile(folder, '*'));
        rmdir(folder);
    end
end
