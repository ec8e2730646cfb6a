from gridsddp.cli import main

raise SystemExit(main())
